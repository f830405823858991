"""Emission models, fits, uncertainty sets and their worst case."""
