"""Actuated and delay-based controllers: one row of stages, whose greens detectors end."""
