"""Secondary trading: from awards to who holds each MW."""
