"""The controller's constants, which are the same for every network."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    horizon: int = 72
    interval: int = 6
    discount: float = 40.0
    terminal: float = 0.0
    upstream: float = 35.0
    downstream: float = 20.0
    shift: int = 1
    startup: float = 1.2
    lead: float = 0.0
    stop: float = 0.0
    rounds: int = 3
    idle: int = 4
    bias: float = 0.0
    blocked: int = 1
    backlog: float = 1.0
    accel: float = 2.0
    capacity: float = 1.0
    gap: float = 1.0
    fluid: float = 1.0
    clear: float = 0.0
    near: float = 2.0
    sure: float = 5.0
    soon: float = 3.0
