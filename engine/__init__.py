"""Reading a case, and each stage of the market."""
