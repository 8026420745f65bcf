"""Why a figure is what it is, as data: conflicts, remedies, curves and accounts."""
