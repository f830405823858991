"""Other phasings of a signal: its stages in another order, with protected turns dropped or added."""
