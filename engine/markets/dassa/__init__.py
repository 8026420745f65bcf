"""The Day-Ahead System Services Auction."""
