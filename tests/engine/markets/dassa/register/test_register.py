import pytest

from tests.cases import breaches, of, only


@pytest.mark.parametrize(
    ("first", "last", "status"),
    [("2027-06-15", "2027-06-15", "accepted"), ("2027-06-16", "", "rejected"), ("", "2027-06-14", "rejected")],
)
def test_a_qualification_counts_on_its_first_and_last_day_only(case, first, last, status):
    case.need(1), case.bid("IE_A", "5@1")
    case.change("qualifications", {"unit": "IE_A"}, valid_from=first, valid_to=last)
    assert case.rerun().tables["published_bid_status"].rows() == [("B1", status)]


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"qualified_mw": "0.9"}, "register.minimum-volume"),
        ({"qualified_mw": 76}, "register.maximum-volume"),
        ({"response": "static"}, "register.same-response"),
        ({"unit": "IE_Z"}, "register.unit-registered"),
        ({"valid_from": "2027-07-01", "valid_to": "2027-06-01"}, "register.validity-dates"),
    ],
)
def test_a_fault_in_the_register_is_one_finding(clean, changes, rule):
    clean.at(1, "TOR1").unit("IE_A"), clean.at(1, "SOR").unit("IE_A")
    clean.change("qualifications", {"unit": "IE_A", "service": "SOR"}, **changes)
    found = only(breaches(clean.audit()))
    assert (found.rule, found.stage, found.service, found.period) == (rule, "register", "SOR", None)
    assert found.conflict


def test_two_qualities_at_once_leave_the_unit_s_auctions_unchecked(clean):
    clean.add("qualifications", **{**clean.rows("qualifications", unit="IE_D")[0], "response": "static"})
    audit = clean.audit()
    assert only(breaches(audit)).rule == "register.one-quality"
    assert {(each.period, each.service) for each in of("unchecked", audit)} == {(1, "POR")}


def test_one_quality_may_follow_another(clean):
    clean.change("qualifications", {"unit": "IE_D"}, valid_from="2027-06-01")
    earlier = {"response": "static", "valid_from": "", "valid_to": "2027-05-31"}
    clean.add("qualifications", **{**clean.rows("qualifications", unit="IE_D")[0], **earlier})
    assert clean.audit().summary.opinion == "compliant"
