"""What the import contracts in pyproject.toml cannot see."""

import ast
import re
import tomllib

from dassa.rules.load import DEFAULT_MARKET, markets
from tests.project.source import ROOT, is_text, last_name, modules


def places(wanted, within=lambda module: True):
    return [f"{each.path}:{node.lineno}" for each in filter(within, modules()) for node in each.nodes if wanted(node)]


def test_only_its_own_folders_name_a_market():
    # The default is also the name of the package and of the command.
    names = {spelt for name in markets() if name != DEFAULT_MARKET for spelt in (name, name.replace("-", "_"))}
    assert places(lambda node: is_text(node) and node.value in names, lambda module: not module.market) == []


def test_no_general_code_asks_which_market_it_has():
    def asks(node):
        sides = [node.left, *node.comparators] if isinstance(node, ast.Compare) else []
        return any(last_name(each) == "DEFAULT_MARKET" or getattr(each, "value", 0) == DEFAULT_MARKET for each in sides)

    # The default is listed first, and `rules trace` covers every market unless another is chosen.
    excused = ("rules/load.py", "dassa/cli/rules.py")
    assert places(asks, lambda module: not module.market and module.path not in excused) == []


def test_no_template_asks_which_market_it_has():
    templates = (ROOT / "reports/templates").glob("*.j2")
    assert [path.name for path in templates if re.search(r"market *[=!]=", path.read_text(encoding="utf-8"))] == []


def test_explain_makes_no_finding():
    def makes(node):
        return isinstance(node, ast.Call) and last_name(node.func) in ("Finding", "remark")

    assert places(makes, lambda module: module.path.startswith("engine/"))
    assert places(makes, lambda module: module.path.startswith("explain/")) == []


def test_the_contract_of_independence_lists_every_market():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    (listed,) = (each["modules"] for each in contracts if each["type"] == "independence")
    assert set(listed) == {f"dassa.engine.markets.{name.replace('-', '_')}" for name in markets()}
