"""Whichever published figure is changed, blanked, moved or left out, the audit does not pass."""

import csv
import shutil
from decimal import Decimal
from functools import cache
from random import Random

import pytest

import dassa
from dassa.engine.case.layout import load_layout
from dassa.rules.load import load_rulebook, markets
from tests.cases import only
from tests.engine.markets.dassa.procedure.test_records import RECORDS, record
from tests.engine.markets.imbalance.cases import write
from tests.whole_case import charges_case, whole_case

PUBLISHED = [
    (market, name) for market in markets() for name, table in load_layout(market).tables.items() if table.stage
]
# Working figures that no source requires. Without one, the amounts are checked against our own.
NOT_OWED = ("published_adjusted_prices", "published_scalars", "published_monthly_charges")
NOT_OWED += ("published_tags", "published_net_imbalances")
# The imbalance example has no working. By hand: a lone unflagged offer of 10 MWh is tagged whole, and is marginal.
WORKING = {
    "published_tags": [(n, 1, 1, 1, 1, 1) for n in range(1, 7)],
    "published_net_imbalances": [(n, 10, 40 + n) for n in range(1, 7)],
    "published_settlement_imbalances": [(60,)],
}


@pytest.fixture(scope="module")
def lawful(tmp_path_factory):
    """The folder of a lawful case that holds the table."""

    @cache
    def written(market, alone):
        root = tmp_path_factory.mktemp(market)
        if market == "dassa":
            return (charges_case if alone else whole_case)(root).write()
        dassa.write_example(root / "case", market=market)
        return root / "case"

    def holding(market, table):
        if market == "imbalance" and table in WORKING:
            offers = [(n, 40 + n, 10, 1, 1, "G", 10, "", 1) for n in range(1, 7)]
            return write(tmp_path_factory.mktemp(market), acceptances=offers, **WORKING)
        return written(market, market == "dassa" and load_layout(market).tables[table].alone)

    return holding


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def passes(folder, market, table, rows, headings):
    with (folder / f"{table}.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, headings)
        writer.writeheader(), writer.writerows(rows)
    try:
        return dassa.audit(folder, market=market, monitor=False).summary.exit_status == 0
    except dassa.InputError:
        return False


def mutations(market, table, rows, random):
    """Each is a description, and the table's rows after it."""
    layout, lists = load_layout(market), load_rulebook(market=market).lists
    columns, key = layout.columns(table), layout.tables[table].key
    figures = [name for name in rows[0] if name not in key and name not in ("trading_day", "period")]

    def changed(index, **cells):
        return [{**row, **cells} if n == index else row for n, row in enumerate(rows)]

    for name in figures:
        kind, filled = columns[name].type, [n for n, row in enumerate(rows) if row[name]]
        if filled and (kind in ("number", "integer", "flag") or kind in lists):
            index = random.choice(filled)
            cell = rows[index][name]
            choices = ("true", "false") if kind == "flag" else lists.get(kind)
            new = random.choice([c for c in choices if c != cell]) if choices else Decimal(cell) + random.randint(1, 3)
            yield f"{name} of row {index + 2} made {new}", changed(index, **{name: new})
    # No row stands for a zero, so only a row that says something must be missed.
    telling = [n for n, row in enumerate(rows) if any(row[name].strip("0.") for name in figures)] or range(len(rows))
    index = random.choice(telling)
    if table not in NOT_OWED:
        yield f"row {index + 2} left out", rows[:index] + rows[index + 1 :]
    if figures:
        yield f"row {index + 2} blanked", changed(index, **dict.fromkeys(figures, ""))
    moves = {"text": "NOBODY", "date": "2031-01-01", "month": "2031-01"}
    name = random.choice([each for each in key if columns[each].type in moves and rows[index][each]] or [None])
    if name:
        yield (
            f"a copy of row {index + 2} with another {name}",
            [*rows, {**rows[index], name: moves[columns[name].type]}],
        )


@pytest.mark.parametrize(("market", "table"), PUBLISHED)
def test_a_lawful_table_is_checked_in_full_and_no_change_to_it_passes(lawful, tmp_path, market, table):
    folder = shutil.copytree(lawful(market, table), tmp_path / "case")
    rows, summary = read(folder / f"{table}.csv"), dassa.audit(folder, market=market, monitor=False).summary
    coverage = only([each for each in summary.coverage if each.table == table])
    assert (summary.exit_status, coverage.checked, coverage.unchecked) == (0, len(rows), 0)
    tried = mutations(market, table, rows, Random(f"{market} {table}"))
    assert [said for said, new in tried if passes(folder, market, table, new, list(rows[0]))] == []


@pytest.mark.parametrize("table", RECORDS)
def test_each_figure_of_a_record_is_read_and_a_record_of_nobody_is_pointed_out(case, table):
    case.tables.clear(), record(case, table)
    row, columns, random = case.tables[table][-1], load_layout("dassa").columns(table), Random(table)

    def is_noticed(**cells):
        case.tables[table][-1] = {**row, **cells}
        try:
            return any(each.stage in ("procedure", "trading") for each in case.audit().findings)
        except dassa.InputError:
            return True

    figures = [name for name in row if columns[name].type in ("number", "integer") and row[name] and name != "period"]
    for name in random.sample(figures, min(len(figures), 2)):
        assert any(is_noticed(**{name: cell}) for cell in ("", 0, random.randint(1000, 9000))), name
    for name in (name for name in ("unit", "bid_id", "trade_id", "party") if name in row and "units" in case.tables):
        assert is_noticed(**{name: "NOBODY"}), name
