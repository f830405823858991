"""Synchro's Universal Traffic Data Format: read it into a street, and write new timings back into it."""
