"""Exact problems, their solvers and their certificates. No other package imports HiGHS or Pyomo."""
