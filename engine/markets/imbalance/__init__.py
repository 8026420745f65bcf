"""The balancing market's imbalance prices and payments."""
