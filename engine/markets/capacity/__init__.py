"""The Capacity Market: one primary auction, and the settlement of its capacity year."""
