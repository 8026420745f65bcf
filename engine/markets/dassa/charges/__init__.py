"""The supplier charge."""
