"""How far a signal looks ahead: further, and less often, the longer its queues take to clear."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

INTERVALS = 12  # over which a horizon's cost is discounted
WAITS_AHEAD = 2.5  # a horizon covers the shortest cycle and so many mean waits


@dataclass(frozen=True)
class Outlook:
    """All in seconds. A cost `discount` ahead counts 1/e, as later decisions will see it better.

    The model takes in the roads within `upstream` and `downstream` of driving from the signal.
    A green with long to go is reconsidered every `spacing`, and a signal with no choice every `idle`.
    """

    horizon: int
    discount: float
    upstream: float
    downstream: float
    spacing: int
    idle: int

    @property
    def interval(self) -> int:
        return self.horizon // INTERVALS

    @property
    def weights(self) -> NDArray[np.float64]:
        return np.exp(-(np.arange(INTERVALS) + 0.5) * self.interval / self.discount)


OUTLOOKS = (
    Outlook(horizon=72, discount=40.0, upstream=35.0, downstream=20.0, spacing=2, idle=4),
    Outlook(horizon=144, discount=100.0, upstream=45.0, downstream=25.0, spacing=3, idle=8),
    Outlook(horizon=240, discount=200.0, upstream=75.0, downstream=25.0, spacing=4, idle=12),
)


def outlook_for(shortest_cycle: float, mean_wait: float) -> Outlook:
    wanted = shortest_cycle + WAITS_AHEAD * mean_wait
    return min(OUTLOOKS, key=lambda outlook: abs(outlook.horizon - wanted))
