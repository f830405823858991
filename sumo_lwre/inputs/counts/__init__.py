"""Turning counts: from a sheet's cells to vehicles."""
