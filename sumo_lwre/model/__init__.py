"""Frozen data: network, demand, signals, plan and goals."""
