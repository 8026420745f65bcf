"""What a market explains in its own way. A market needs no folder here."""
