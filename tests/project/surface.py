"""Lists all that a user may depend on by name. Run as a script on a release, it prints that release's surface.json."""

import inspect
import json

import attrs
import typer

import dassa
from dassa.cli.main import app
from dassa.engine.case.layout import load_layout
from dassa.rules.load import load_rulebook, markets


def _parameters(function):
    """Each as a call depends on it: its position or keyword, and whether it may be left out."""
    for index, each in enumerate(inspect.signature(function).parameters.values()):
        place = "*" if each.kind is each.KEYWORD_ONLY else f"{index}:"
        yield f"{place}{each.name}" + "=" * (each.default is not each.empty)


def _api():
    for name in dassa.__all__:
        thing = getattr(dassa, name)
        if not inspect.isclass(thing):
            yield name, list(_parameters(thing))
            continue
        fields = attrs.fields_dict(thing) if attrs.has(thing) else getattr(thing, "model_fields", ())
        own = [each for base in thing.__mro__ if base.__module__.startswith("dassa") for each in vars(base)]
        public = sorted({each for each in (*fields, *own) if not each.startswith(("_", "model_"))})
        yield name, public
        for method in (each for each in public if inspect.isfunction(getattr(thing, each, None))):
            yield f"{name}.{method}", list(_parameters(getattr(thing, method)))


def _commands(command, path):
    yield path, [flag for each in command.params for flag in (*each.opts, *each.secondary_opts)]
    for name, each in getattr(command, "commands", {}).items():
        yield from _commands(each, f"{path} {name}")


def _rulebook(market):
    book = load_rulebook(market=market)
    yield "rules", [placed.rule.id for placed in book.rules]
    yield "parameters", [name for each in book.parameters.values() if not each.is_reading for name in each.names()]
    for name, reading in book.readings.items():
        yield f"reading {name}", list(reading.choices)
    for name, subject in book.on(book.change_days[-1]).subjects.items():
        yield f"subject {name}", sorted(subject.names)
    layout = load_layout(market)
    for name in layout.tables:
        yield f"table {name}", list(layout.columns(name))


def surface():
    """By what owns them, the names with spaces between."""
    owners = [*_api(), *_commands(typer.main.get_command(app), "dassa")]
    owners += [(f"{market}: {owner}", names) for market in markets() for owner, names in _rulebook(market)]
    return {owner: " ".join(names) for owner, names in owners}


if __name__ == "__main__":
    print(json.dumps(surface(), indent=0))
