"""Least-cost covering of volumes by stepped offers, in whole numbers. It knows nothing of the rulebook."""
