from dassa.engine.optimise import solve
from dassa.rules.language import ask
from tests.cases import breaches, of, only


def test_a_shortfall_s_conflict_holds_only_the_awards_that_count_toward_it(clean):
    clean.change("published_orders", {"service": "POR", "unit": "NI_A"}, awarded_mw=10)
    clean.change("published_orders", {"period": 1, "unit": "IE_C"}, awarded_mw=20)
    conflict = only(breaches(clean.audit())).conflict
    assert [each.rule for each in conflict] == ["clear.requirement-met", "insufficiency.volume-to-clear", ""]
    assert conflict[-1].text == "The published awards: NI_A 10 MW; NI_B 0 MW."


def test_the_awards_are_in_a_price_s_conflict_only_if_other_awards_could_give_it(clean):
    def figures(price):
        clean.change("published_prices", {"period": 2}, price_eur=price)
        return [each.text for each in only(breaches(clean.audit())).conflict if each.kind == "figure"]

    assert "No allocation of these bids gives it" in only(figures("9.01"))
    assert any("step 1 of bid B8 from IE_B, at 9.00" in text for text in figures("5"))


def test_z3_catches_a_solver_that_calls_a_dear_allocation_least_cost(case, monkeypatch):
    case.need(10), case.bid("IE_A", "10@1"), case.bid("IE_B", "10@2"), case.awards(IE_B=10)

    def dear(problem, box, **_):
        awards = tuple(10_000 if offer.prices == (200,) else 0 for offer in problem.offers)
        return solve.Solution(problem, box, awards, problem.cost(awards), None)

    monkeypatch.setattr(solve, "least_cost", dear)
    assert "z3 finds an allocation cheaper" in only(of("unchecked", case.audit(z3="all"))).message


def test_z3_at_its_limit_confirms_nothing(clean, monkeypatch):
    monkeypatch.setattr(ask, "WORK_LIMIT", 1)
    audit = clean.audit(z3="all")
    assert (audit.summary.exit_status, audit.summary.auctions_confirmed_by_z3) == (3, 0)
