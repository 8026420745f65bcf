"""Who may take part, in what, and when."""
