"""DASSA's own accounts: of a bid, an award, a payment and a disputed auction."""
