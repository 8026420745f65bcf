"""Two small synthetic DASSA cases that between them have every published table."""

import datetime as dt

from tests.cases import DAY, IN_TIME, Case


def whole_case(root):
    """IE_A and NI_A win. IE_A sells in a batch and bilaterally, NI_A lapses, and RAD fills the gap."""
    case = Case(root).at(35)
    case.change("days", {}, gbp_per_eur="0.8")
    case.need(60), case.need(10, "NI"), case.dam(100)
    case.bid("IE_A", "45@5"), case.bid("NI_A", "15@6.4"), case.bid("IE_B", "30@10"), case.bid("NI_B", "30@9.6")
    case.bid("IE_C", "30@48")
    case.untested()
    case.order("IE_A", "sell", 10, 1), case.order("IE_B", "buy", 12, 3), case.order("IE_C", "sell", 5, 1)
    case.bilateral("IE_A", "IE_C", 5), case.bilateral("NI_B", "IE_C", 5)
    case.lapse("NI_A", 5)
    case.available(IE_A=28, NI_A=10, IE_B=30, NI_B=30, IE_C=5)
    case.past("IE_A", "2027-05", 100, 20)
    case.add("realtime_requirements", **case.key, zone="ALL", response="any", ffr_category="", required_mw=60)
    for name, unit, price in (("R1", "IE_B", 4), ("R2", "NI_B", 5), ("R3", "IE_C", 99)):
        case.add(
            "rad_offers",
            bid_id=name,
            unit=unit,
            **case.key,
            step=1,
            price=price,
            cumulative_mw=20,
            submitted_at=IN_TIME,
        )
    case.publish()
    return case


def charges_case(root):
    """A rate of 5 euro, charged on one supplier's demand through February."""
    case = Case(root)
    case.tables.clear()
    _charges(case)
    case.publish()
    # 100 euro is due to two parties for May, and the funds cover half.
    case.add("payment_funds", month="2027-05", funds_eur=50)
    for party, due in (("Party IE_A", 60), ("Party IE_B", 40)):
        case.add("published_deferrals", party=party, month="2027-05", due_eur=due, paid_eur=due // 2)
    return case


def _charges(case):
    costs = {f"{year}_{name}_eur": 0 for year in ("last", "earlier") for name in ("cost", "compensation", "revenue")}
    forecast = {"forecast_cost_eur": 200_000, "forecast_demand_mwh": 40_000, "earlier_estimate_eur": 0}
    case.add("charge_years", year_starts="2026-10-01", **costs, **forecast)
    for day in range(27, 32):
        case.add("forward_rates", date=f"2026-07-{day}", gbp_per_eur="0.8")
    for day in (dt.date.fromisoformat(DAY).replace(month=2, day=n) for n in range(1, 29)):
        for period in range(1, 49):
            case.add("supplier_demand", unit="IE_S", zone="IE", trading_day=day, period=period, metered_mwh=2)
