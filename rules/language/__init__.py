"""The rule language: one typed expression, compiled to Polars, to z3 and to an exact interpreter."""
