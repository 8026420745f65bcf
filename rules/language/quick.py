"""Small linear questions, of which an audit asks thousands. A context of their own would cost ten times the answer."""

from __future__ import annotations

import re
import threading
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from dassa.rules.language import ask
from dassa.rules.language.ask import Question, UndecidedError
from dassa.rules.language.terms import Term
from dassa.rules.language.to_z3 import Script


class _Session(threading.local):
    context: Any = None
    # The script that the context holds, and how many of its lines.
    script: Script | None = None
    loaded = 0


_SESSION = _Session()


class QuickQuestion(Question):
    """The context is shared, so only answers that cannot depend on its past are offered: yes or no, and integers."""

    def __init__(self, script: Script) -> None:
        self._z3 = ask.standard_z3()
        self.script = script

    def _say(self, command: str) -> str:
        z3, session, before = self._z3, _SESSION, ""
        try:
            if session.context is None:
                session.context, before = z3.Context(), "(push)"
            if session.script is not self.script:
                session.script, session.loaded = self.script, 0
                before += f"(pop)(push)(set-option :reproducible-resource-limit {ask.WORK_LIMIT})"
            lines, session.loaded = self.script.lines[session.loaded :], len(self.script.lines)
            return str(z3.Z3_eval_smtlib2_string(session.context.ref(), f"{before}{''.join(lines)}{command}")).strip()
        except BaseException as error:
            # After Ctrl-C too, there is no telling how much of the script it has taken.
            session.context = session.script = None
            if isinstance(error, z3.Z3Exception) and ("canceled" in str(error) or "resource limit" in str(error)):
                raise UndecidedError from error
            raise

    def possible(self, *labels: Term) -> bool:
        answer = self._say(f"(check-sat-assuming ({' '.join(labels)}))")
        if answer not in ("sat", "unsat"):
            raise UndecidedError
        return answer == "sat"

    def value(self, name: Term) -> Fraction:
        assert self.script.sorts[name] is int
        sign, size = re.findall(r"\(v\d+ (?:\((-) )?(\d+)", self._say(f"(get-value ({name}))"))[0]
        return Fraction(sign + size)

    def _suspects(self, labels: Sequence[Term]) -> list[Term]:
        return list(labels)
