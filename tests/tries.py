"""How many random examples a property is tried on."""

import os

from hypothesis import settings


def tries(count):
    """All of them when exploring, and otherwise a third, so that CI stays short."""
    return settings(max_examples=count if os.environ.get("HYPOTHESIS_PROFILE") == "explore" else max(count // 3, 5))
