"""Adaptive control: choose when each green ends, from what sensors show."""
