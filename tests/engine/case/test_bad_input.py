"""Every problem in one pass, each with its file, row, column and a hint."""

import pytest

import dassa


def problems_of(path, **options):
    with pytest.raises(dassa.InputError) as refusal:
        dassa.audit(path, **options)
    return refusal.value.problems


def test_every_problem_is_listed_in_one_pass(clean):
    clean.tables["bids"][0]["price"] = "five"
    clean.tables["bids"][2]["service"] = "PRO"
    clean.tables["bids"][3]["submitted_at"] = "noon"
    clean.tables["units"][1]["zone"] = ""
    clean.tables["requirements"][0]["required_mw"] = -1
    clean.tables["published_prices"][0]["response"] = ""
    clean.awards(IE_A=1)
    clean.add("parameters", name="bid_cap.PRO", value=5)
    problems = problems_of(clean.write(), settings={"gate_window": "sometimes"})
    assert {(each.file, each.row, each.column) for each in problems} == {
        ("bids.csv", 2, "price"),
        ("bids.csv", 4, "service"),
        ("bids.csv", 5, "submitted_at"),
        ("units.csv", 3, "zone"),
        ("requirements.csv", 2, "required_mw"),
        ("published_prices.csv", 2, "response"),
        ("published_orders.csv", 10, "unit, trading_day, period, service, direction"),
        ("parameters.csv", 2, "name"),
        ("--set gate_window", None, ""),
    }
    assert all(each.hint for each in problems)


@pytest.mark.parametrize(
    "table",
    [
        "units",
        "qualifications",
        "days",
        "requirements",
        "bids",
        "published_bid_status",
        "published_orders",
        "published_prices",
    ],
)
def test_a_duplicate_key_is_never_dropped(clean, table):
    clean.tables[table].append(clean.tables[table][0])
    (problem,) = problems_of(clean.write())
    assert (problem.file, problem.row) == (f"{table}.csv", len(clean.tables[table]) + 1)
    assert "repeats row 2" in problem.cause


def test_two_ways_to_write_one_scope_are_a_duplicate(clean):
    clean.at(3, "FFR").need(10), clean.need(12, ffr=3)
    assert "same scope as row 6" in problems_of(clean.write())[0].cause


@pytest.mark.parametrize(("column", "value"), [("unit", "IE_B"), ("period", 2), ("trading_day", "2027-06-16")])
def test_the_steps_of_a_bid_must_agree(clean, column, value):
    clean.tables["bids"][1][column] = value
    (problem,) = problems_of(clean.write())
    assert (problem.file, problem.row) == ("bids.csv", 3)


def test_a_missing_table_and_a_missing_column_are_both_named(clean):
    del clean.tables["units"]
    for row in clean.tables["bids"]:
        row["cumulativ_mw"] = row.pop("cumulative_mw")
    text = "\n".join(map(str, problems_of(clean.write())))
    assert "the table `units` is missing" in text
    assert "should `cumulativ_mw` be `cumulative_mw`?" in text


def test_a_misspelt_optional_column_is_not_ignored(clean):
    clean.tables["qualifications"][0]["valid_too"] = "2027-01-01"
    assert problems_of(clean.write())[0].column == "valid_to"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "the table is empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "not a text file"),
        (b"trading_day,gbp_per_eur\n2027-06-15,0,85\n", "row 2: the row has 3 cells"),
        (b'trading_day,gbp_per_eur\n"2027-06-15,0.85\n', "row 2: a quotation mark"),
        (b"trading_day,gbp_per_eur,GBP per EUR\n2027-06-15,1,2\n", "two columns have this heading"),
        (b"trading_day,gbp_per_eur\n2027-06-15,0\n", "must be above 0"),
        (b"trading_day,gbp_per_eur\n2027-06-15,inf\n", "`inf` is not a number"),
    ],
)
def test_a_damaged_table(clean, content, words):
    folder = clean.write()
    (folder / "days.csv").write_bytes(content)
    assert words in str(problems_of(folder)[0])


def test_a_flood_of_problems_is_counted(case):
    case.need(1)
    for _ in range(130):
        case.bid("IE_A", "1@x")
    problems = problems_of(case.write())
    assert (len(problems), problems[-1].cause) == (101, "30 more rows have a problem")


def test_a_case_with_nothing_published_cannot_be_audited(case):
    case.need(1), case.bid("IE_A", "1@1")
    assert "nothing published" in problems_of(case.write())[0].cause


@pytest.mark.parametrize(
    "options", [{"days": ["2027-06-16"]}, {"periods": [1, 7]}, {"services": ["FFR"]}, {"services": ["PRO"]}]
)
def test_a_selection_that_misses_is_not_a_pass(clean, options):
    assert len(problems_of(clean.write(), **options)) == 1


def test_the_command_exits_2_and_writes_nothing(clean, cli, tmp_path):
    clean.tables["bids"][0]["price"] = "five"
    status, printed = cli("audit", clean.write(), "--out", tmp_path / "out")
    assert status == 2
    assert "bids.csv, row 2, column price: `five` is not a number" in printed
    assert "Traceback" not in printed
    assert not (tmp_path / "out").exists()


def test_a_table_with_nearly_the_right_name_is_not_ignored(clean):
    clean.add("incident", unit="IE_A", service="POR", direction="up", at="2027-06-15T12:00", q=1)
    with pytest.raises(dassa.InputError, match="nearly the name of the table `incidents`"):
        clean.audit()
