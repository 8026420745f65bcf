"""A case cut into days must give just what it gives as one part."""

import datetime as dt
import shutil
from concurrent.futures import ThreadPoolExecutor

import polars as pl
import pytest

import dassa
from dassa.engine.case.case import Selection
from dassa.engine.contract import in_turn, market_named
from dassa.pipeline.inputs import open_case, open_market
from dassa.reports.sheets import write_csv
from dassa.runner.workers import Workers

MARKETS = ["imbalance", "energy", "capacity", "ds3-package"]
# An input that each day then lacks, so that every part of a re-run omits something for the same cause.
LACKING = {"imbalance": "backup_prices", "energy": "capacities", "capacity": "performance", "ds3-package": "providers"}


def _later(frame, days):
    def shifted(text):
        return f"{dt.date.fromisoformat(text[:10]) + dt.timedelta(days)}{text[10:]}"

    dated = [name for name in ("trading_day", "submitted_at", "good_till") if name in frame.columns]
    return frame.with_columns(pl.col(dated).map_elements(shifted, pl.String))


def _tables(folder):
    return {path.stem: pl.read_csv(path, infer_schema=False) for path in folder.glob("*.csv")}


@pytest.fixture(scope="module", params=MARKETS)
def example(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("example") / "case"
    dassa.write_example(folder, market=request.param)
    return request.param, folder


@pytest.fixture(scope="module")
def three_days(example, tmp_path_factory):
    """The example's inputs on three days running, with its faults planted in what a re-run gives."""
    market, folder = example[0], tmp_path_factory.mktemp("days")
    for name, frame in _tables(example[1]).items():
        if not name.startswith("published_"):
            days = range(3 if "trading_day" in frame.columns else 1)
            pl.concat(_later(frame, each) for each in days).write_csv(folder / f"{name}.csv")
    if market == "capacity":
        (folder / "parameters.csv").write_text("name,value\nperiods_left_out,uncharged\n")
    for name, frame in dassa.rerun(folder, market=market).tables.items():
        write_csv(frame, folder / f"{name}.csv")
    # From the last row up, so that a fault goes to the last day that has its row.
    tables = {name: frame.reverse().to_dicts() for name, frame in _tables(folder).items()}
    market_named(market).plant_faults(tables)
    for name, rows in tables.items():
        cells = [{column: cell and str(cell) for column, cell in row.items()} for row in rows]
        pl.DataFrame(cells, infer_schema_length=None).write_csv(folder / f"{name}.csv")
    return market, folder


@pytest.fixture
def elsewhere(monkeypatch):
    """Each part is pickled as for another process, without the seconds that one takes to start."""
    with ThreadPoolExecutor(1) as pool:
        monkeypatch.setattr(Workers, "_executor", pool)
        yield {"workers": 2}


def _as_one_part(monkeypatch, market):
    monkeypatch.setattr(market_named(market), "days_are_independent", lambda _: False)


def _stop_at_the_second_part():
    reports = []

    def progress(done, total):
        reports.append(done)
        if len(reports) == 3:
            raise KeyboardInterrupt

    return progress


def test_a_resumed_audit_by_day_is_that_of_one_part(three_days, elsewhere, monkeypatch, tmp_path):
    market, folder = three_days
    monkeypatch.setenv("DASSA_CACHE", str(tmp_path))
    assert len(open_market(*open_case(folder, market=market), Selection()).parts()) == 3
    with pytest.raises(KeyboardInterrupt):
        dassa.audit(folder, market=market, resume=True, progress=_stop_at_the_second_part(), **elsewhere)
    by_day = dassa.audit(folder, market=market, resume=True)
    _as_one_part(monkeypatch, market)
    whole = dassa.audit(folder, market=market)
    assert by_day.resumed
    assert whole.summary.breaches >= 3
    assert (by_day.summary, by_day.findings) == (whole.summary, whole.findings)


@pytest.mark.other_readings
@pytest.mark.parametrize("example", ["capacity"], indirect=True)
def test_other_readings_are_tried_on_the_days_before_too(three_days, monkeypatch):
    market, folder = three_days
    by_day = dassa.audit(folder, market=market).findings
    _as_one_part(monkeypatch, market)
    assert by_day == dassa.audit(folder, market=market).findings


def test_a_rerun_by_day_is_that_of_one_part(three_days, elsewhere, monkeypatch, tmp_path):
    market, folder = three_days[0], shutil.copytree(three_days[1], tmp_path / "case")
    (folder / f"{LACKING[market]}.csv").unlink()
    by_day = dassa.rerun(folder, market=market, **elsewhere)
    _as_one_part(monkeypatch, market)
    whole = dassa.rerun(folder, market=market)
    assert by_day.omissions == whole.omissions != ()
    assert {name: each.rows() for name, each in by_day.tables.items()} == {
        name: each.rows() for name, each in whole.tables.items()
    }


def test_the_payments_of_the_parts_are_those_of_the_whole(three_days):
    market, folder = three_days
    case, book = open_case(folder, market=market)
    whole = open_market(case, book, Selection())
    shared = whole.prepare(in_turn, "payments")
    by_day = in_turn("", lambda cut, day: open_market(cut, book, day).run(shared).payments(), case, whole.parts())
    assert [each for lines in by_day for each in lines] == list(whole.run().payments()) != []


def test_z3_confirms_all_of_a_clean_example(example):
    summary = dassa.audit(example[1], market=example[0], z3="all").summary
    assert summary.opinion == "compliant"
    assert summary.auctions_confirmed_by_z3 == summary.auctions > 0


@pytest.mark.parametrize("example", ["ds3-package"], indirect=True)
def test_z3_confirms_an_auction_once_over_all_its_days(three_days):
    assert dassa.audit(three_days[1], market=three_days[0], z3="all").summary.auctions_confirmed_by_z3 == 1


def test_no_reduce_is_refused_only_where_there_is_no_optimiser(example):
    market, folder = example
    if market in ("imbalance", "energy"):
        with pytest.raises(dassa.InputError, match="--no-reduce"):
            dassa.audit(folder, market=market, reduce=False)
    else:
        assert dassa.audit(folder, market=market, reduce=False).summary.opinion == "compliant"


def test_each_published_payment_of_a_clean_example_agrees(example):
    lines = list(open_market(*open_case(example[1], market=example[0]), Selection()).run().payments())
    published = [each for each in lines if each.published is not None]
    assert {each.verdict for each in published} == {"agrees"}
    assert all(each.published == each.due == each.ours for each in published)
    assert len({(each.place, each.unit, each.kind) for each in lines}) == len(lines)
