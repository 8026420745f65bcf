"""From the register and the bids to awards and prices."""
