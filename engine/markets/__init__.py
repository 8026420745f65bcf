"""A folder for each market, which defines `MARKET` in its `market.py`, and the helpers that several share."""
