"""A made-up market."""
