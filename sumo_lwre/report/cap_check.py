"""How a plan's runs stand to one of its emission caps."""

from __future__ import annotations

from dataclasses import dataclass

from sumo_lwre.model.goals import Cap
from sumo_lwre.scoring.comparison import Comparison, Estimate, Runs, compare, whole_trips
from sumo_lwre.scoring.measures import Measure, grams, grams_after, grams_elsewhere


@dataclass(frozen=True)
class CapCheck:
    """A cap's `limit` in grams, and what was emitted in the window on its edges (`there`) and `elsewhere`.

    `whole_there` and `whole_elsewhere` are the same on whole trips, and `after_window` is the part of `whole_there`
    that came after the window's end. All are set against the scenario's own programs.
    """

    cap: Cap
    limit: float
    there: Comparison
    elsewhere: Comparison | None
    whole_there: Comparison
    whole_elsewhere: Comparison | None
    after_window: Comparison

    @property
    def measured(self) -> Estimate:
        return self.there.after or self.there.before

    @property
    def runs_held(self) -> int:
        return sum(emitted <= self.limit for emitted in self.measured.values)

    @property
    def put_off(self) -> float:
        """The grams that the plan adds after the window, or zero if that is within the noise."""
        change = self.after_window.change
        return change.mean if change and self.after_window.trend == "higher" else 0.0

    @property
    def met_by_putting_off(self) -> bool:
        """Whether the mean is under the limit only for want of the grams that were put off."""
        return self.measured.mean <= self.limit < self.measured.mean + self.put_off


def check_cap(cap: Cap, before: Runs, after: Runs) -> CapCheck:
    def in_window(measure: Measure) -> Comparison:
        return compare(measure._replace(key=cap.name), before, after)

    def on_whole_trips(measure: Measure) -> Comparison:
        return compare(measure._replace(key=cap.name), whole_trips(before), whole_trips(after))

    on_edges, off_edges = grams(cap.pollutant, cap.edges), grams_elsewhere(cap.pollutant, cap.edges)
    there = in_window(on_edges)
    return CapCheck(
        cap,
        limit=cap.limit / 100 * there.before.mean if cap.percent else cap.limit,
        there=there,
        elsewhere=in_window(off_edges) if cap.edges else None,
        whole_there=on_whole_trips(on_edges),
        whole_elsewhere=on_whole_trips(off_edges) if cap.edges else None,
        after_window=in_window(grams_after(cap.pollutant, cap.edges)),
    )
