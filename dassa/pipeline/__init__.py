"""Each command, written once for every market."""
