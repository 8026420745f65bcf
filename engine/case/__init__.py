"""A case: its tables, read and checked."""
