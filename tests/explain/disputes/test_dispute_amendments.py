"""Each rule of disputes, amended. The notice is of Friday 18 June 2027, and 12 July is a holiday."""

import pytest

from tests.amending import amended, consulted
from tests.explain.disputes.notices import repriced, run

GENERAL = {"type": "general", "aware_on": "2027-06-17", "materiality_eur": 500}


def by(words):
    return lambda dossier: next(str(each.by) for each in dossier.timetable if words in each.step)


# The new definition, what is looked at, and what it becomes.
AMENDMENTS = {
    "dispute.kind": ({"treated_as": '"settlement"'}, lambda d: d.type, "settlement"),
    "dispute.deemed": ({"deemed": "missing_items > 0"}, lambda d: d.complete, True),
    "dispute.notice": ({"complete": "missing_items <= 6"}, lambda d: d.complete, True),
    "dispute.long-stop": ({"long_stop": "working_day(occurred_on, 2)"}, lambda d: str(d.deadline), "2027-06-17"),
    "dispute.lapse": ({"withdrawn": "not given(referred_on)"}, lambda d: d.in_time, False),
    "dispute.general-deadline": ({"deadline": "working_day(aware_on, 2)"}, lambda d: str(d.deadline), "2027-06-21"),
    "dispute.in-time": ({"in_time": "raised_on <= aware_on"}, lambda d: d.in_time, False),
    "dispute.first-steps": ({"meet_by": "working_day(raised_on, 1)"}, by("first meeting"), "2027-06-21"),
    "dispute.assessment": ({"assess_by": "working_day(raised_on, 2)"}, by("assess"), "2027-06-22"),
    "dispute.referral": ({"refer_by": "working_day(meet_by, 1)"}, by("refer"), "2027-07-05"),
    "dispute.decision": ({"decide_by": "working_day(meet_by, 6)"}, by("to decide"), "2027-07-13"),
    "dispute.money-materiality": ({"material": "abs(change_eur) < materiality_eur"}, lambda d: d.material, True),
    "dispute.price-materiality": ({"threshold": "0.1 * abs(published_price)"}, lambda d: d.material, False),
}


@pytest.mark.usefixtures("one_reading")
@pytest.mark.parametrize("rule", AMENDMENTS)
def test_an_amendment_moves_the_dossier(auction, tmp_path, rule):
    define, seen, expected = AMENDMENTS[rule]
    claim, fields = (repriced(auction, "IE_B", 22), {}) if "price" in rule else (None, GENERAL)
    assert seen(run(auction, claim, rules=amended(tmp_path, rule, define=define), **fields).dossier) == expected


def test_every_rule_that_is_consulted_is_amended():
    assert consulted("dassa", "disputes.yaml", "95-disputes.yaml") == set(AMENDMENTS)
