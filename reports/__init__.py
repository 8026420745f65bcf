"""What an audit writes: findings, reports, charts and spreadsheets."""
