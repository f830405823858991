"""The compiled link transmission model."""
