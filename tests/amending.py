"""Amends a built-in rule with an overlay, to see that the amendment is followed or that the audit says it cannot."""

import tempfile
from pathlib import Path

import yaml

from dassa.rules.load import load_rulebook


def amended(root, rule, market="dassa", **changes):
    """An overlay folder that gives the rule again with these keys changed. `define` is merged into the rule's own."""
    (entry,) = (placed.rule for placed in load_rulebook(market=market).rules if placed.rule.id == rule)
    text = entry.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude={"examples", "tests"})
    if "define" in changes:
        changes["define"] = {**text["define"], **changes["define"]}
    return overlay_of(root, {**text, **changes})


def overlay_of(root, *rules):
    folder = Path(tempfile.mkdtemp(dir=root))
    (folder / "mine.yaml").write_text(yaml.safe_dump({"rules": list(rules)}), encoding="utf-8")
    return folder


def added_check(root, subject, require, clause="SSC-3.3.6", **more):
    rule = {"id": "mine.added", "clause": clause, "status": "assumed", "title": "An added condition"}
    return overlay_of(root, {**rule, "for_each": subject, "require": require, **more})


def consulted(market, *files):
    """Of the rules in these rule files, those that Python takes a result from, or that a procedure has built in."""
    book = load_rulebook(market=market)
    results = {(name, result) for name, subject in book.subjects.items() for result in subject.results}
    assumed = {name for placed in book.rules for name in placed.rule.assumes}
    return {
        placed.rule.id
        for placed in book.rules
        if not files or Path(placed.place.document.name).name in files
        if placed.rule.id in assumed or any((placed.rule.for_each, name) in results for name in placed.rule.define)
    }
