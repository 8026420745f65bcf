"""How often each rule ran and failed, read back from an audit's folder."""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from collections.abc import Mapping
from pathlib import Path

from attrs import frozen
from pydantic import BaseModel, NonNegativeInt, ValidationError

from dassa.rules.problems import InputError, Problem, quoted
from dassa.rules.schema import Severity

_HINT = "--audit takes the folder that `dassa audit` wrote"


class Runs(BaseModel):
    ran: NonNegativeInt
    failed: NonNegativeInt


class _Summary(BaseModel):
    rule_runs: dict[str, Runs] | None = None
    trading_days: list[str] = []
    selection: str = ""


class _Finding(BaseModel):
    rule: str
    severity: Severity


class _Findings(BaseModel):
    summary: _Summary
    findings: list[_Finding]


@frozen
class AuditRuns:
    """`runs` is None where the audit kept no counts, and `rulebook` is empty where its manifest does not say."""

    case: str
    days: tuple[str, ...]
    selection: str
    rulebook: str
    settings: Mapping[str, str]
    runs: Mapping[str, Runs] | None
    findings: Mapping[str, Counter[Severity]]


def read_runs(folder: Path) -> AuditRuns:
    found = _read_findings(folder / "findings.json")
    findings: dict[str, Counter[Severity]] = defaultdict(Counter)
    for each in found.findings:
        findings[each.rule][each.severity] += 1
    try:
        manifest = json.loads((folder / "manifest.json").read_bytes())
        rulebook, case = str(manifest["rulebook"]["sha256"]), str(manifest.get("case", ""))
        settings = dict(manifest.get("settings", {}))
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        rulebook, case, settings = "", "", {}
    summary = found.summary
    days = tuple(summary.trading_days)
    return AuditRuns(case, days, summary.selection, rulebook, settings, summary.rule_runs, dict(findings))


def _read_findings(path: Path) -> _Findings:
    try:
        return _Findings.model_validate_json(path.read_bytes())
    except FileNotFoundError:
        cause = "there is no such file"
    except OSError as error:
        cause = f"the file cannot be read ({error.strerror or error})"
    except ValidationError as error:
        first = error.errors()[0]
        where = f" at {quoted('.'.join(map(str, first['loc'])))}" if first["loc"] else ""
        cause = f"this is not an audit's findings{where} ({first['msg']})"
    raise InputError([Problem(str(path), cause, _HINT)])
