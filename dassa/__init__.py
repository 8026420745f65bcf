"""Audit the Day-Ahead System Services Auction against its rules.

The names in `__all__` are the public API; docs/python.md describes them. Every other module may change.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dassa.api.auditing import Audit, audit
    from dassa.api.comparing import Comparison, compare_rules
    from dassa.api.disputing import Dispute, dispute
    from dassa.api.examples import write_example
    from dassa.api.explaining import explain_matter, explain_unit
    from dassa.api.rerunning import Rerun, rerun
    from dassa.api.rulebook import RuleInfo, check_rules, list_rules, prove_rules, write_traceability
    from dassa.api.statements import Statement, statement
    from dassa.api.validating import Validation, validate, write_templates
    from dassa.api.verifying import Verification, verify
    from dassa.engine.findings import Finding
    from dassa.engine.summary import Summary
    from dassa.explain.matters import MatterExplanation
    from dassa.explain.proofs import Proof
    from dassa.explain.unit import Explanation
    from dassa.rules.problems import InputError, Problem

__version__ = "0.1.0"
__all__ = [
    "Audit",
    "Comparison",
    "Dispute",
    "Explanation",
    "Finding",
    "InputError",
    "MatterExplanation",
    "Problem",
    "Proof",
    "Rerun",
    "RuleInfo",
    "Statement",
    "Summary",
    "Validation",
    "Verification",
    "audit",
    "check_rules",
    "compare_rules",
    "dispute",
    "explain_matter",
    "explain_unit",
    "list_rules",
    "prove_rules",
    "rerun",
    "statement",
    "validate",
    "verify",
    "write_example",
    "write_templates",
    "write_traceability",
]

# Loaded on first use, so that `dassa --help` waits for no solver.
_HOMES = {
    "api.auditing": ("Audit", "audit"),
    "api.examples": ("write_example",),
    "api.explaining": ("explain_matter", "explain_unit"),
    "api.rerunning": ("Rerun", "rerun"),
    "api.rulebook": ("RuleInfo", "check_rules", "list_rules", "prove_rules", "write_traceability"),
    "api.comparing": ("Comparison", "compare_rules"),
    "api.disputing": ("Dispute", "dispute"),
    "api.validating": ("Validation", "validate", "write_templates"),
    "api.verifying": ("Verification", "verify"),
    "explain.matters": ("MatterExplanation",),
    "explain.proofs": ("Proof",),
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
