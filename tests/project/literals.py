"""Finds the names from a rulebook or a table layout that the source spells out, and those that it spells wrongly.

An argument is known by its parameter's name, so a new helper that takes a `rule` or a `table` is checked too.
"""

import ast
import re
from collections import defaultdict
from functools import cache

from dassa.engine.case.layout import load_layout
from dassa.rules.load import load_rulebook, markets
from tests.project.source import is_text, last_name, modules

KIND_OF_PARAMETER = {"rule": "rule", "procedure": "rule", "subject": "subject", "table": "table", "reading": "setting"}
MOST_ARGUMENTS = 50
KIND_OF_KEY = {"rules": "subject", "subjects": "subject", "tables": "table", "files": "table", "published": "table"}


@cache
def known(market):
    """The names of each kind. Code of no one market may use those of any."""
    names = defaultdict(set)
    for each in [market] if market else markets():
        book, layout = load_rulebook(market=each), load_layout(each)
        names["rule"] |= {placed.rule.id for placed in book.rules}
        names["setting"] |= {name for parameter in book.parameters.values() for name in parameter.names()}
        names["table"] |= set(layout.tables)
        names["column"] |= {name for table in layout.tables for name in layout.columns(table)}
        for name, reading in book.readings.items():
            names[f"choice of {name}"] |= set(reading.choices)
        for name, subject in book.on(book.change_days[-1]).subjects.items():
            names["subject"].add(name)
            names[f"name of {name}"] |= set(subject.names)
            names["name"] |= set(subject.names)
    return dict(names)


@cache
def _signatures(market):
    """By its name, the positional parameters of each function and record that this market's code may call."""
    found = defaultdict(list)
    for node in (node for module in modules() if module.market in (market, None) for node in module.nodes):
        if isinstance(node, ast.FunctionDef):
            names = [each.arg for each in node.args.args if each.arg not in ("self", "cls")]
            found[node.name].append(names + [""] * MOST_ARGUMENTS * bool(node.args.vararg))
        elif isinstance(node, ast.ClassDef):
            own = [each.args.args[1:] for each in node.body if getattr(each, "name", "") == "__init__"]
            fields = [each.target.id for each in node.body if isinstance(each, ast.AnnAssign)]
            found[node.name].append([each.arg for each in own[0]] if own else fields)
    return found


def _is_rules(node):
    return last_name(node) == "rules" or (isinstance(node, ast.Call) and last_name(node.func) == "on")


def _name_kind(subject):
    """Where the subject is not spelt out on the spot, the name must be one of some subject."""
    spelt = isinstance(subject, ast.Subscript) and is_text(subject.slice)
    return f"name of {subject.slice.value}" if spelt else "name"


def _in_call(call, market):
    name, receiver, arguments = last_name(call.func), getattr(call.func, "value", None), call.args
    if name in ("value", "number") and len(arguments) == 1 and _is_rules(receiver):
        yield "setting", arguments[0]
    elif name in ("value", "number", "trace") and len(arguments) > 1:
        yield _name_kind(receiver), arguments[0]
    elif name == "define":
        yield from ((_name_kind(receiver), each) for each in arguments[1:])
    elif name == "decide":
        yield _name_kind(arguments[0]), arguments[1]
    elif last_name(receiver) == "store" and name != "only":
        yield from (("table", each) for each in arguments)
    elif not any(hasattr(kind, name) for kind in (dict, set, list, str)):
        for index, argument in enumerate(arguments):
            kinds = {KIND_OF_PARAMETER.get(each[index]) for each in _signatures(market)[name] if index < len(each)}
            if len(kinds) == 1:
                yield kinds.pop(), argument
    yield from ((KIND_OF_PARAMETER.get(each.arg), each.value) for each in call.keywords)


def _kind_of_key(mapping):
    owner = getattr(mapping, "value", None)
    if last_name(mapping) == "rules" and _is_rules(owner):
        return "rule"
    if _is_rules(mapping):
        return "subject"
    return KIND_OF_KEY.get(last_name(mapping)) if last_name(owner) in ("case", "layout", "book") else None


def _uses(node, market):
    if isinstance(node, ast.Call):
        yield from _in_call(node, market)
    elif isinstance(node, ast.Subscript):
        yield _kind_of_key(node.value), node.slice
    elif isinstance(node, ast.Compare):
        left, right = node.left, node.comparators[0]
        yield _kind_of_key(right), left
        if isinstance(left, ast.Call) and last_name(left.func) == "value" and left.args and is_text(left.args[0]):
            choices = f"choice of {left.args[0].value}"
            yield choices if choices in known(market) else None, right
    elif is_text(node) and (
        match := re.fullmatch(r"([a-z0-9]+)\.(?!(csv|jsonl?|html|pdf|xlsx)$)[a-z0-9-]+", node.value)
    ):
        # Wherever it stands, text that looks like one of the rule ids is meant for one.
        yield "rule" if any(rule.startswith(f"{match[1]}.") for rule in known(market)["rule"]) else None, node


def _texts(node, constants):
    if is_text(node) and node.value:
        return [node.value]
    if isinstance(node, ast.IfExp):
        return _texts(node.body, constants) + _texts(node.orelse, constants)
    if isinstance(node, ast.Starred):
        return _texts(node.value, constants)
    if isinstance(node, ast.Tuple):
        return [text for each in node.elts if not isinstance(each, ast.Tuple) for text in _texts(each, constants)]
    return _texts(constants[node.id], {}) if isinstance(node, ast.Name) and node.id in constants else []


def spelt(module):
    """Each line, kind and name."""
    assigned = (each for each in module.nodes[0].body if isinstance(each, ast.Assign))
    constants = {last_name(each.targets[0]): each.value for each in assigned}
    uses = (use for node in module.nodes for use in _uses(node, module.market))
    return {(node.lineno, kind, text) for kind, node in uses if kind for text in _texts(node, constants)}


def misspelt(module):
    names = known(module.market)
    return sorted((line, kind, text) for line, kind, text in spelt(module) if text not in names.get(kind, ()))
