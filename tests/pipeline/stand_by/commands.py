"""Runs each command in one process, which a test starts in a copy of the source that has the made-up market."""

import contextlib
import io
import json
import sys

import dassa
from dassa.cli.main import run

COMMANDS = {
    "example": "example clean",
    "faults": "example faulty --faults",
    "templates": "example templates --templates",
    "validate": "validate clean",
    "rerun": "rerun faulty --out rerun",
    "clean": "audit clean --out passed --no-pdf --z3 all",
    "audit": "audit faulty --out audit --no-pdf",
    "workers": "audit faulty --out workers --no-pdf --workers 2",
    "no-reduce": "audit faulty --out refused --no-pdf --no-reduce",
    "explain": "explain faulty --unit A --day 2027-06-15 --out explain",
    "dispute": "dispute clean notice.yaml --out dispute --no-pdf",
    "statement": "statement faulty --party Alder --out statement --no-pdf",
    "list": "rules list",
    "show": "rules show stand-by.price",
    "check": "rules check",
    "prove": "rules prove",
    "trace": "rules trace --audit audit --out trace --no-pdf",
    "diff": "rules diff --set tariff=11 --case clean",
}


def call(command):
    sys.argv, printed = ["dassa", *command.split()], io.StringIO()
    try:
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
            run()
    except SystemExit as stop:
        return stop.code or 0, printed.getvalue()


def resumed():
    """An audit that is never written leaves its finished parts behind."""
    audits = [dassa.audit("faulty", market="stand-by", resume=True) for _ in range(2)]
    return [[each.resumed, [finding.rule for finding in each.findings]] for each in audits]


if __name__ == "__main__":
    ran = {name: call(f"{command} --market stand-by") for name, command in COMMANDS.items()}
    lines = dassa.statement("faulty", party="Alder", market="stand-by").lines.write_csv()
    print(json.dumps({"ran": {**ran, "verify": call("verify audit")}, "resumed": resumed(), "statement": lines}))
