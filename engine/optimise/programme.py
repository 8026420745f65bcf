"""An integer programme in exact numbers, solved by HiGHS through Pyomo.

Among equal optima, HiGHS's choice depends on the order and the signs of the rows, so they reach it as they are stated.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from attrs import define, field

from dassa.engine.optimise.highs import interruptible, own_scheduler
from dassa.engine.optimise.problem import GaveUpError

# A node limit stops at the same place on every machine; the time limit is only a backstop.
NODE_LIMIT = 200_000
TIME_LIMIT_SECONDS = 300

Exact = int | Fraction
# Each variable's coefficient. A variable is known by its place, in the order in which they were made.
Sum = Mapping[int, Exact]


class InfeasibleError(GaveUpError):
    """The solver finds that the programme has no solution."""


class StoppedError(GaveUpError):
    """`values` are the best that HiGHS had found, or all zero."""

    def __init__(self, cause: str, values: list[float]) -> None:
        super().__init__(cause)
        self.values = values


class InexactError(StoppedError):
    """The values keep the limits only within the solver's tolerance."""


class _Range(NamedTuple):
    least: Exact | None
    most: Exact | None

    def holds(self, value: Exact) -> bool:
        return (self.least is None or value >= self.least) and (self.most is None or value <= self.most)

    def floats(self) -> tuple[float | None, ...]:
        return tuple(None if each is None else float(each) for each in self)


@define
class Programme:
    _variables: list[tuple[_Range, bool]] = field(factory=list)
    _limits: list[tuple[Sum, _Range]] = field(factory=list)

    def variable(self, least: Exact | None = None, most: Exact | None = None, *, whole: bool = True) -> int:
        self._variables.append((_Range(least, most), whole))
        return len(self._variables) - 1

    def limit(self, terms: Sum, least: Exact | None = None, most: Exact | None = None) -> None:
        self._limits.append((terms, _Range(least, most)))

    def no_more(self, terms: Sum, than: Sum) -> None:
        """The two sums share no variable."""
        self.limit({**terms, **{name: -each for name, each in than.items()}}, most=0)

    def solve(self, objective: Sum, *, maximise: bool = False) -> list[float]:
        """Each variable's value, at a gap of zero. Where all of them are whole, the limits are checked exactly."""
        from pyomo.contrib.solver.solvers.highs import Highs

        model = self._model(objective, maximise=maximise)
        with own_scheduler(), interruptible():
            results = Highs().solve(
                model,
                load_solutions=False,
                raise_exception_on_nonoptimal_result=False,
                threads=1,
                rel_gap=0,
                abs_gap=0,
                time_limit=TIME_LIMIT_SECONDS,
                solver_options={
                    "mip_max_nodes": NODE_LIMIT,
                    # At the default, a step of 300,000 lots could be a third of a lot short and count as whole.
                    "mip_feasibility_tolerance": 1e-9,
                    "mip_heuristic_run_feasibility_jump": False,
                    "output_flag": False,
                },
            )
        status = results.termination_condition.name
        solved, cause = status == "convergenceCriteriaSatisfied", f"HiGHS stopped with the status {status}"
        if "infeasible" in status.lower():
            raise InfeasibleError(cause)
        if solved or results.incumbent_objective is not None:
            results.solution_loader.load_vars()
        # A variable that the programme never uses has no value.
        values = [round(each.value or 0) if each.is_integer() else each.value or 0 for each in model.x.values()]
        if not solved:
            raise StoppedError(cause, values)
        if all(whole for _, whole in self._variables) and not self._allows(values):
            raise InexactError("the answer of HiGHS failed the exact check", values)
        return values

    def _allows(self, values: list[int]) -> bool:
        return all(
            allowed.holds(sum(each * values[name] for name, each in terms.items() if values[name]))
            for terms, allowed in self._limits
        )

    def _model(self, objective: Sum, *, maximise: bool) -> Any:
        import pyomo.core as pyo

        model = pyo.ConcreteModel()
        model.x = pyo.Var(
            range(len(self._variables)),
            domain=lambda _, at: pyo.Integers if self._variables[at][1] else pyo.Reals,
            bounds=lambda _, at: self._variables[at][0].floats(),
        )
        variables = list(model.x.values())

        def total(terms: Sum) -> Any:
            return pyo.quicksum(float(each) * variables[name] for name, each in terms.items())

        model.limits = pyo.ConstraintList()
        for terms, allowed in self._limits:
            least, most = allowed.floats()
            model.limits.add((least, total(terms), most))
        model.objective = pyo.Objective(expr=total(objective), sense=pyo.maximize if maximise else pyo.minimize)
        return model
