"""The package auction for system services that the DS3 design report proposes."""
