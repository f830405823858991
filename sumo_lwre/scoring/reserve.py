"""How much the traffic may grow before an approach fails, found by halving an interval of growth."""

from __future__ import annotations

from dataclasses import dataclass, replace

from sumo_lwre.model.rules import Fairness
from sumo_lwre.scoring.comparison import Runs, whole_trips
from sumo_lwre.scoring.fairness import group_tallies

FIRST_GROWTH, MOST_GROWTH = 10, 100  # percent
MOST_IF_FAILING = 20  # percent; an approach that fails already holds traffic back from the others
FINE_STEP, COARSE_STEP, COARSE_FROM = 5, 10, 40  # percent


def failing_approaches(runs: Runs, limits: Fairness) -> list[str]:
    """Return the approaches with enough vehicles whose delay on whole trips is over the limit, the worst first."""
    delays = {
        group.edge: tally.mean
        for group, tally in group_tallies(whole_trips(runs)).items()
        if group.edge and tally.members >= limits.fewest_vehicles and tally.mean > limits.failing_delay
    }
    return sorted(delays, key=lambda edge: -delays[edge])


@dataclass(frozen=True)
class Reserve:
    """Some approaches may be `failing_now`. No other fails at `borne` percent more traffic.

    At `fails_at` percent, the approach `next_to_fail` does. That is None if none failed at any growth that was tried.
    """

    failing_now: tuple[str, ...]
    borne: int = 0
    fails_at: int | None = None
    next_to_fail: str = ""

    @property
    def next_growth(self) -> int | None:
        """The growth to try next, or None when the search is over.

        It rises from below, since traffic far over capacity is slow to simulate.
        """
        if self.fails_at is None:
            most = MOST_IF_FAILING if self.failing_now else MOST_GROWTH
            return min(max(FIRST_GROWTH, 2 * self.borne), most) if self.borne < most else None
        step = COARSE_STEP if self.borne >= COARSE_FROM else FINE_STEP
        return (self.borne + self.fails_at) // 2 // step * step if self.fails_at - self.borne > step else None

    def after(self, growth: int, failing: list[str]) -> Reserve:
        """Return what is known once these approaches have failed at this growth."""
        new = [edge for edge in failing if edge not in self.failing_now]
        return replace(self, fails_at=growth, next_to_fail=new[0]) if new else replace(self, borne=growth)
