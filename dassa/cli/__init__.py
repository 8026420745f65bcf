"""The `dassa` command."""
