"""Rules applied to rows: findings, their coverage and their summary."""
