"""The records and deadlines of the Code's procedures."""
