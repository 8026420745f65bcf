"""The day-ahead and intraday markets, and the contracts that hedge them."""
