"""The rulebook and its language."""
