"""The Residual Availability Determination."""
