"""Audit the Day-Ahead System Services Auction against its rules.

The names in `__all__` are the public API; docs/python.md describes them. Every other module may change.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dassa.api.auditing import Audit, audit
    from dassa.api.examples import write_example
    from dassa.api.explaining import explain_unit
    from dassa.api.rerunning import Rerun, rerun
    from dassa.api.rulebook import RuleInfo, check_rules, list_rules
    from dassa.api.statements import Statement, statement
    from dassa.engine.findings import Finding
    from dassa.engine.summary import Summary
    from dassa.explain.unit import Explanation
    from dassa.rules.problems import InputError, Problem

__version__ = "0.1.0"
__all__ = [
    "Audit",
    "Explanation",
    "Finding",
    "InputError",
    "Problem",
    "Rerun",
    "RuleInfo",
    "Statement",
    "Summary",
    "audit",
    "check_rules",
    "explain_unit",
    "list_rules",
    "rerun",
    "statement",
    "write_example",
]

# Loaded on first use, so that `dassa --help` waits for no solver.
_HOMES = {
    "api.auditing": ("Audit", "audit"),
    "api.examples": ("write_example",),
    "api.explaining": ("explain_unit",),
    "api.rerunning": ("Rerun", "rerun"),
    "api.rulebook": ("RuleInfo", "check_rules", "list_rules"),
    "api.statements": ("Statement", "statement"),
    "engine.findings": ("Finding",),
    "engine.summary": ("Summary",),
    "explain.unit": ("Explanation",),
    "rules.problems": ("InputError", "Problem"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"dassa.{home}"), name)
        raise AttributeError(f"module 'dassa' has no attribute {name!r}")
