import pytest

from dassa.explain.markets.dassa.disputed import DisputedAuctions


@pytest.fixture
def auction(evening):
    """50 MW are needed: 30 at 5 from IE_A, and 20 at 20 from IE_B, which sets the price."""
    evening.need(50), evening.bid("IE_A", "30@5"), evening.bid("IE_B", "30@20"), evening.bid("IE_C", "30@33.33")
    evening.awards(IE_A=30, IE_B=20), evening.price("20.00")
    return evening


@pytest.fixture
def settled(auction):
    auction.untested(), auction.available(IE_A=30, IE_B=20, IE_C=30)
    auction.pay("IE_A", 600), auction.pay("IE_B", 400)
    return auction


@pytest.fixture
def one_reading(monkeypatch):
    monkeypatch.setattr(DisputedAuctions, "readings", lambda _: [])
