"""Audit the Day-Ahead System Services Auction against its rules.

The names in `__all__` are the public API; docs/python.md describes them. Every other module may change.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dassa.engine.judging.findings import Finding
    from dassa.engine.judging.summary import Summary
    from dassa.explain.accounts import Explanation
    from dassa.explain.matters import MatterExplanation
    from dassa.explain.proofs import Proof
    from dassa.pipeline.audit import Audit, audit
    from dassa.pipeline.compare import Comparison, compare_rules
    from dassa.pipeline.dispute import Dispute, dispute
    from dassa.pipeline.examples import write_example
    from dassa.pipeline.explain import explain_matter, explain_unit
    from dassa.pipeline.rerun import Rerun, rerun
    from dassa.pipeline.rulebook import RuleInfo, check_rules, list_rules, prove_rules, write_traceability
    from dassa.pipeline.statement import Statement, statement
    from dassa.pipeline.validate import Validation, validate, write_templates
    from dassa.pipeline.verify import Verification, verify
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
    "pipeline.audit": ("Audit", "audit"),
    "pipeline.examples": ("write_example",),
    "pipeline.explain": ("explain_matter", "explain_unit"),
    "pipeline.rerun": ("Rerun", "rerun"),
    "pipeline.rulebook": ("RuleInfo", "check_rules", "list_rules", "prove_rules", "write_traceability"),
    "pipeline.compare": ("Comparison", "compare_rules"),
    "pipeline.dispute": ("Dispute", "dispute"),
    "pipeline.validate": ("Validation", "validate", "write_templates"),
    "pipeline.verify": ("Verification", "verify"),
    "explain.matters": ("MatterExplanation",),
    "explain.proofs": ("Proof",),
    "pipeline.statement": ("Statement", "statement"),
    "engine.judging.findings": ("Finding",),
    "engine.judging.summary": ("Summary",),
    "explain.accounts": ("Explanation",),
    "rules.problems": ("InputError", "Problem"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"dassa.{home}"), name)
        raise AttributeError(f"module 'dassa' has no attribute {name!r}")
