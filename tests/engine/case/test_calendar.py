import pytest

import dassa
from tests.cases import breaches


@pytest.mark.parametrize(
    ("day", "eve", "periods"),
    [
        ("2027-03-28", "2027-03-27", 46),
        ("2027-03-29", "2027-03-28", 48),
        ("2027-10-31", "2027-10-30", 50),
        ("2027-11-01", "2027-10-31", 48),
    ],
)
def test_a_day_has_the_periods_that_the_clock_gives_it(case, day, eve, periods):
    case.at(periods, day=day).need(5)
    case.bid("IE_A", "5@1", at=f"{eve}T15:30:00"), case.awards(IE_A=5), case.price(1), case.accept_all()
    assert case.audit().summary.opinion == "compliant"
    case.at(periods + 1, day=day).need(5)
    with pytest.raises(dassa.InputError, match=f"row 3, column period: {day} has no period {periods + 1}"):
        case.audit()


@pytest.mark.parametrize(
    ("day", "at", "late"),
    [
        ("2027-06-15", "2027-06-14T14:30:00Z", False),
        ("2027-06-15", "2027-06-14T15:00:00Z", True),
        ("2027-01-15", "2027-01-14T15:30:00Z", False),
        ("2027-01-15", "2027-01-14T16:30:01+01:00", True),
    ],
)
def test_the_gate_keeps_irish_time(case, day, at, late):
    case.at(day=day).need(5), case.bid("IE_A", "5@1", at=at), case.accept_all()
    assert bool(breaches(case.audit())) == late


@pytest.mark.parametrize(
    ("at", "words"), [("2027-10-31T01:30:00", "happens twice"), ("2027-03-28T01:30:00", "does not exist")]
)
def test_a_local_time_at_a_clock_change_is_never_guessed(case, at, words):
    case.need(5), case.bid("IE_A", "5@1", at=at), case.accept_all()
    with pytest.raises(dassa.InputError, match=words):
        case.audit()
