"""The rulebook and its language."""

DEFAULT_MARKET = "dassa"
