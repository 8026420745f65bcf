"""A synthetic case whose tables come in several files, among things that are no tables."""

import hashlib
import io
import json
import zipfile

import pytest

import dassa
from dassa.engine.case.corrections import Corrections
from dassa.pipeline.inputs import open_case
from tests.cases import breaches, only
from tests.engine.case.files import refusal, workbook
from tests.engine.case.test_semopx import results

LAPSES = ["unit", "trading_day", "period", "service", "direction", "mw", "submitted_at"]


def lapse(period):
    return ["IE_A", "2027-06-15", str(period), "POR", "up", "1", "2027-06-14T20:00:00Z"]


def lapses(*periods):
    return "".join(",".join(row) + "\n" for row in (LAPSES, *map(lapse, periods)))


def put(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


@pytest.fixture
def folder(case):
    """The bids are in rows 2 and 3. 10 MW are bought at 8.00, and the price is published as 9.00."""
    case.need(10), case.bid("IE_A", "20@8"), case.bid("IE_B", "20@12"), case.awards(IE_A=10), case.price("9.00")
    for row, name in zip(case.tables["bids"], ("000101", "000102"), strict=True):
        row["bid_id"] = name
    return case.write()


def test_every_file_and_sheet_of_a_table_is_read_and_knows_its_rows(folder):
    names = ["self_lapses_2027-06-15.csv", "15 June 2027 Self Lapses.csv", "a/b/self_lapses (2).csv"]
    names += ["self_lapses/part-0001.csv", "self_lapses_20270615T1530Z_part2of3.txt"]
    put(folder, {name: lapses(period) for period, name in enumerate(names, 1)})
    put(folder, {"june.zip": zipped({"day.zip": zipped({"self_lapses.csv": lapses(6)})})})
    workbook(folder / "self_lapses.xlsx", {"Early": [LAPSES, lapse(7)], "Late": [LAPSES, lapse(8)], "Sheet3": []})
    workbook(folder / "export.xlsx", {"self_lapses 2": [LAPSES, lapse(9)], "Notes": [["Sent on Monday"]]})
    names += ["june.zip/day.zip/self_lapses.csv", "self_lapses.xlsx, sheet Early", "self_lapses.xlsx, sheet Late"]
    names += ["export.xlsx, sheet self_lapses 2"]
    case, _ = open_case(folder)
    rows = case.store.get("self_lapses", *case.store.days("self_lapses")).sort("period")
    assert [case.place("self_lapses", each) for each in rows["self_lapses_row"]] == [(name, 2) for name in names]
    assert {name.split(",")[0] for name in names} <= case.hashes.keys()
    assert (case.doubts, case.remarks) == ((), ("export.xlsx, sheet Notes is not a known table, and was ignored",))


def test_a_row_in_two_files_is_refused_but_a_register_may_come_again(folder):
    put(folder, {"day 2/units.csv": (folder / "units.csv").read_text()})
    put(folder, {"self_lapses_2.csv": lapses(1, 2), "self_lapses_10.csv": lapses(2)})
    with pytest.raises(dassa.InputError) as error:
        dassa.validate(folder)
    problem = only(error.value.problems)
    assert (problem.file, problem.row) == ("self_lapses_10.csv", 2)
    assert "repeats row 3 of self_lapses_2.csv" in problem.cause


def test_a_finding_cites_the_part_and_verify_sees_it_change(folder, tmp_path):
    headings, first, second = (folder / "bids.csv").read_text().splitlines(keepends=True)
    prices = (folder / "published_prices.csv").read_text()
    (folder / "published_prices.csv").write_text(prices.splitlines()[0])
    put(folder, {"bids.csv": headings + second, "late/bids.csv": headings + first, "run/published_prices.csv": prices})
    put(folder, {"EXPORT.csv": "a,b\n1,2\n"})
    audit = dassa.audit(folder, monitor=False)
    cited = {(line.file, line.row) for line in only(breaches(audit)).derivation if line.table == "published_prices"}
    assert cited == {("run/published_prices.csv", 2)}
    assert "EXPORT.csv" in only([each for each in audit.findings if each.severity == "unchecked"]).message
    audit.write(folder / "out", pdf=False)
    assert "run/published_prices.csv, row 2" in (folder / "out/report.html").read_text(encoding="utf-8")
    assert dassa.verify(folder / "out").failures == ()
    put(folder, {"late/bids.csv": headings + first + "\n"})
    assert "late/bids.csv" in only(dassa.verify(folder / "out").failures)


def test_what_is_not_read_is_named_and_what_may_be_a_table_is_a_doubt(folder):
    doubtful = {"self_lapses - Copy.csv": lapses(1), "a/LAPSE.txt": lapses(1), "b/x.xls": b"\xd0\0", "c/x.zip": "cut"}
    harmless = {"notes.txt": "Dear monitor, here it is.\nRegards\n", "d/letter.pdf": "%PDF"}
    put(folder, doubtful | harmless)
    case, _ = open_case(folder)
    assert "self_lapses" not in case.files
    assert all(name in str(case.remarks) for name in doubtful | harmless)
    assert {name for name in doubtful | harmless if name in str(case.doubts)} == doubtful.keys()


def test_corrections_and_our_own_output_are_no_part_of_the_case(folder):
    before, _ = open_case(folder)
    prices = (folder / "published_prices.csv").read_bytes()
    outputs = {"published_prices.csv": hashlib.sha256(prices).hexdigest()}
    manifest = json.dumps({"tool": {"name": "dassa-audit"}, "outputs": outputs})
    put(folder, {"again/published_prices.csv": prices, "again/rerun-manifest.json": manifest})
    put(folder, {"P-1/notice.yaml": "corrections: claim\n"})
    put(folder, {f"{name}/self_lapses.csv": lapses(1) for name in ("corrections", "P-1/claim", "given")})
    case, _ = open_case(folder, corrections=Corrections(folder / "given").unapplied())
    assert (case.hashes, case.doubts) == (before.hashes, ())
    assert all(f"{name} holds" in str(case.remarks) for name in ("again", "corrections", "P-1/claim", "given"))


def test_a_year_s_zip_of_semopx_s_results(folder):
    (folder / "days.csv").unlink(missing_ok=True)
    files = {f"2027/DA_{day}.csv": results(f"2027-06-{day}T22:00") for day in range(10, 17)}
    put(folder, {"year.zip": zipped(files | {"2027/IDA.csv": results().replace("SEM-DA", "SEM-IDA1")})})
    case, _ = open_case(folder)
    assert (case.store.rows["dam_prices"], case.doubts, len(case.remarks)) == (7 * 48, (), 2)
    assert {f"year.zip/{name}" for name in files} <= case.hashes.keys()


def test_references_that_a_spreadsheet_changed_are_matched_unless_two_could_be_meant(folder):
    put(folder, {"published_bid_status.csv": "bid_id,status\n101,accepted\n102.0,accepted\n103,accepted\n"})
    case, _ = open_case(folder)
    assert case.rows("published_bid_status", *case.store.days("bids"))["bid_id"].to_list() == ["000101", "000102"]
    bids = (folder / "bids.csv").read_text()
    put(folder, {"bids.csv": bids.replace("000102", "0101")})
    assert "`101` may be `000101` or `0101`" in refusal(dassa.validate, folder)
    put(folder, {"bids.csv": bids, "bids_2.csv": bids.replace("00010", "10")})
    assert "bids_2.csv, row 2, column bid_id: `101` may be `000101`" in refusal(dassa.validate, folder)
