"""A sheet for each signal: its stages, its timings, and how well it serves each movement."""
