"""Putting questions to z3, within a work limit that is the same on every machine."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import ceil, floor
from typing import Any

from dassa.rules.language.terms import Term, as_real, at_most, number
from dassa.rules.language.to_z3 import Script

WORK_LIMIT = 30_000_000
# Only a backstop: z3 does not count the work of arithmetic on very long numbers.
_TIME_LIMIT_MS = 120_000
_NO_LIMIT_MB = 2**30


class UndecidedError(Exception):
    """z3 reached its work limit. Nothing is proved either way."""


def standard_z3() -> Any:
    """z3 with its defaults, whatever the process has set before: its settings hold for every context."""
    import z3

    z3.reset_params()
    # It would answer Ctrl-C with `unknown`, as it does its work limit. A limit on memory outlasts the reset.
    z3.set_param(ctrl_c=False, memory_max_size=_NO_LIMIT_MB)
    return z3


class Question:
    """A script in the solver. Lines added to the script later are loaded before the next check."""

    def __init__(self, script: Script, *, non_linear: bool = False, limit_share: int = 1) -> None:
        self._z3 = z3 = standard_z3()
        self.script = script
        self._loaded = 0
        # A context of its own: z3's answers can depend on what a shared one has seen before.
        self._solver = (z3.Solver if non_linear else z3.SimpleSolver)(ctx=z3.Context())
        self._solver.set("rlimit", WORK_LIMIT // limit_share)
        self._solver.set("timeout", _TIME_LIMIT_MS)

    def possible(self, *labels: Term) -> bool:
        """Can the script hold with these labels switched on?"""
        if self._loaded < len(self.script.lines):
            self._solver.from_string("\n".join(self.script.lines[self._loaded :]))
            self._loaded = len(self.script.lines)
        answer = self._solver.check(*[self._z3.Bool(label, self._solver.ctx) for label in labels])
        if answer == self._z3.unknown:
            raise UndecidedError
        return bool(answer == self._z3.sat)

    def allows(self, term: Term, *labels: Term) -> bool:
        return self.possible(self.script.label(term), *labels)

    def rules_out(self, term: Term) -> bool:
        """Does z3 prove that the term cannot hold? Not if it reaches its limit."""
        try:
            return not self.allows(term)
        except UndecidedError:
            return False

    def value(self, name: Term) -> Fraction | bool | None:
        """A declared variable's value in the last case found. A number that is not rational is None."""
        z3, sort = self._z3, self.script.sorts[name]
        variable = {bool: z3.Bool, int: z3.Int, Fraction: z3.Real}[sort](name, self._solver.ctx)
        found = self._solver.model().eval(variable, model_completion=True)
        if sort is bool:
            return bool(z3.is_true(found))
        return None if z3.is_algebraic_value(found) else Fraction(found.as_string())

    def integer(self, name: Term) -> int:
        return int(self.value(name) or 0)

    def conflict(self, labels: Sequence[Term]) -> list[Term] | None:
        """Labels that cannot all hold, though without any one the rest can; None if all can hold."""
        if self.possible(*labels):
            return None
        kept = self._suspects(labels)
        for label in reversed(kept[:]):
            rest = [other for other in kept if other != label]
            if not self.possible(*rest):
                kept = rest
        return kept

    def _suspects(self, labels: Sequence[Term]) -> list[Term]:
        core = {str(label) for label in self._solver.unsat_core()}
        return [label for label in labels if label in core]

    def nearest(self, name: Term, target: Fraction, *labels: Term, guesses: Iterable[int] = ()) -> int | None:
        """The value of an integer variable that is allowed and nearest to `target`; the lower of two.

        A right guess saves the search, and a wrong one changes nothing.
        """
        below, above = floor(target), ceil(target)

        def within(low: int, high: int) -> bool:
            return self.allows(at_most(number(low), as_real(name), number(high)), *labels)

        for guess in sorted(guesses, key=lambda each: abs(each - target))[:1]:
            mirror = 2 * target - guess
            rivals = (guess + 1, ceil(mirror) - 1) if guess <= target else (ceil(mirror), guess - 1)
            if within(guess, guess) and not within(*rivals):
                return guess

        # Nothing allowed lies within `clear` of the target's two neighbours, and something does within `reach`.
        clear, reach = -1, 1
        if not within(below - reach, above + reach):
            if not self.possible(*labels):
                return None
            found = self.integer(name)
            clear, reach = reach, max(below - found, found - above)
            # z3's first answer is often at the very limit.
            clear, reach = (clear, reach - 1) if within(below - reach + 1, above + reach - 1) else (reach - 1, reach)
        while reach - clear > 1:
            middle = (clear + reach) // 2
            clear, reach = (clear, middle) if within(below - middle, above + middle) else (middle, reach)
        nearer, farther = sorted((below - reach, above + reach), key=lambda each: abs(each - target))
        return nearer if within(nearer, nearer) else farther
