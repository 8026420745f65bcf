"""What a case's tables must be like, and how their rows are found and cited."""
