"""The parts of the Code that lie outside the auction: the supplier charge and the procedures."""
