"""Local search over timings, scored by the link transmission model."""
