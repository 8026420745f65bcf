"""Sets every stage against what was published, with one finding for each cause."""
