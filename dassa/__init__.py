"""Audit the Day-Ahead System Services Auction against its rules.

The names in `__all__` are the public API; docs/python.md describes them. Every other module may change.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dassa.engine.judging.findings import Finding as Finding
    from dassa.engine.judging.summary import Summary as Summary
    from dassa.explain.accounts import Explanation as Explanation
    from dassa.explain.matters import MatterExplanation as MatterExplanation
    from dassa.explain.proofs import Proof as Proof
    from dassa.pipeline.audit import Audit as Audit
    from dassa.pipeline.audit import audit as audit
    from dassa.pipeline.compare import Comparison as Comparison
    from dassa.pipeline.compare import compare_rules as compare_rules
    from dassa.pipeline.dispute import Dispute as Dispute
    from dassa.pipeline.dispute import dispute as dispute
    from dassa.pipeline.examples import write_example as write_example
    from dassa.pipeline.explain import explain_matter as explain_matter
    from dassa.pipeline.explain import explain_unit as explain_unit
    from dassa.pipeline.rerun import Rerun as Rerun
    from dassa.pipeline.rerun import rerun as rerun
    from dassa.pipeline.rulebook import RuleInfo as RuleInfo
    from dassa.pipeline.rulebook import check_rules as check_rules
    from dassa.pipeline.rulebook import list_rules as list_rules
    from dassa.pipeline.rulebook import prove_rules as prove_rules
    from dassa.pipeline.rulebook import write_traceability as write_traceability
    from dassa.pipeline.statement import Statement as Statement
    from dassa.pipeline.statement import statement as statement
    from dassa.pipeline.validate import Validation as Validation
    from dassa.pipeline.validate import draft_mapping as draft_mapping
    from dassa.pipeline.validate import validate as validate
    from dassa.pipeline.validate import write_templates as write_templates
    from dassa.pipeline.verify import Verification as Verification
    from dassa.pipeline.verify import verify as verify
    from dassa.rules.problems import InputError as InputError
    from dassa.rules.problems import Problem as Problem

__version__ = "0.1.0"

# Loaded on first use, so that `dassa --help` waits for no solver.
_HOMES = {
    "pipeline.audit": ("Audit", "audit"),
    "pipeline.examples": ("write_example",),
    "pipeline.explain": ("explain_matter", "explain_unit"),
    "pipeline.rerun": ("Rerun", "rerun"),
    "pipeline.rulebook": ("RuleInfo", "check_rules", "list_rules", "prove_rules", "write_traceability"),
    "pipeline.compare": ("Comparison", "compare_rules"),
    "pipeline.dispute": ("Dispute", "dispute"),
    "pipeline.validate": ("Validation", "draft_mapping", "validate", "write_templates"),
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
    __all__ = sorted(name for names in _HOMES.values() for name in names)

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"dassa.{home}"), name)
        raise AttributeError(f"module 'dassa' has no attribute {name!r}")
