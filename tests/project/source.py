"""The source as syntax trees, each with the market whose folder it is in."""

import ast
from functools import cache
from pathlib import Path
from typing import NamedTuple

from dassa.rules.load import markets

ROOT = Path(__file__).parents[2]
FOLDERS = ("dassa/cli", "dassa/pipeline", "dassa/runner", "reports", "explain", "engine", "rules")


class Module(NamedTuple):
    path: str
    market: str | None
    nodes: list[ast.AST]


def parsed(path, text):
    market = next((name for name in markets() if f"/markets/{name.replace('-', '_')}/" in path), None)
    return Module(path, market, list(ast.walk(ast.parse(text))))


@cache
def modules():
    paths = sorted(path for folder in FOLDERS for path in (ROOT / folder).rglob("*.py"))
    return [parsed(path.relative_to(ROOT).as_posix(), path.read_text(encoding="utf-8")) for path in paths]


def last_name(node):
    """`rules`, of `self.day.rules`."""
    return getattr(node, "attr", None) or getattr(node, "id", "")


def is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)
