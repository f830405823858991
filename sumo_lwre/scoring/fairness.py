"""Whether a plan is fair, by what SUMO measured under it and under the scenario's own programs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from sumo_lwre.model.names import Names
from sumo_lwre.model.people import Group, Tally
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.rules import Fairness
from sumo_lwre.scoring.comparison import Runs, compare, whole_trips
from sumo_lwre.scoring.measures import DELAY, Measure

NOISE = 0.06  # of a group's delay between runs, as a share
ROOM = 0.08  # the share of a limit that a plan should leave for that noise
MOST_NAMED = 5
OTHER_DAYS, TELEPORTS = "other days", "teleports"


@dataclass(frozen=True)
class Burden:
    """What a group bears, or all on `OTHER_DAYS` or in `TELEPORTS`. `error` is the comparison's standard error."""

    who: Group | str
    before: float
    after: float
    limit: float
    error: float = 0.0

    @property
    def aim(self) -> float:
        """Under the limit by enough to stay there on other seeds."""
        return self.limit - min(ROOM * self.limit, (self.limit - self.before) / 2)

    @property
    def over(self) -> bool:
        return self.after > self.limit

    @property
    def clearly_over(self) -> bool:
        return self.after - self.error > self.limit

    def summary(self, names: Names) -> dict[str, object]:
        figures = {"before": self.before, "after": self.after, "limit": self.limit}
        return {"who": str(self.who), **figures, "beyond_noise": self.clearly_over, "text": self.text(names)}

    def name(self, names: Names) -> str:
        if not isinstance(self.who, Group) or not self.who.edge:
            return str(self.who)
        return ("those who turn across traffic from " if self.who.kind == "turn" else "") + names.approach(
            self.who.edge
        )

    def text(self, names: Names) -> str:
        if self.who == OTHER_DAYS:
            return f"everyone on other days, by {self.after / self.before - 1:.1%}"
        unit = "a run" if self.who == TELEPORTS else "s"
        return f"{self.name(names)}, from {self.before:.1f} to {self.after:.1f} {unit} (limit {self.limit:.1f})"


def named(burdens: Sequence[Burden], names: Names) -> str:
    """The worst few, in words."""
    worst = sorted(burdens, key=lambda burden: -burden.after / max(burden.limit, 1e-9))[:MOST_NAMED]
    more = f"; and {len(burdens) - MOST_NAMED} more" if len(burdens) > MOST_NAMED else ""
    return "; ".join(burden.text(names) for burden in worst) + more


def group_tallies(runs: Sequence[Recording]) -> dict[Group, Tally]:
    """Means over the runs."""
    each = [run.by_group for run in runs]
    totals = {group: Tally.of(own.get(group, Tally()) for own in each) for group in {g: 0 for own in each for g in own}}
    return {group: Tally(total.members / len(runs), total.seconds / len(runs)) for group, total in totals.items()}


def group_burdens(fairness: Fairness, own: Sequence[Recording], runs: Sequence[Recording]) -> list[Burden]:
    """The mean delay of each group that has a limit."""
    after, noise, found = group_tallies(runs), NOISE * math.sqrt(1 / len(own) + 1 / len(runs)), []
    for group, before in group_tallies(own).items():
        if group.edge:
            limit = fairness.approach_factor * max(fairness.failing_delay, before.mean)
        else:
            limit = max(fairness.mode_factor * before.mean, before.mean + fairness.mode_seconds)
        if group in after and (not group.edge or before.members >= fairness.fewest_vehicles):
            found.append(Burden(group, before.mean, after[group].mean, limit, noise * limit))
    return found


def teleport_burden(fairness: Fairness, own: Sequence[Recording], runs: Sequence[Recording]) -> Burden:
    before, after = (fmean(run.teleports for run in side) for side in (own, runs))
    return Burden(
        TELEPORTS, before, after, before + fairness.teleports, math.sqrt(before / len(own) + before / len(runs))
    )


def other_day_burden(own: Runs, runs: Runs, cost: Measure = DELAY) -> Burden | None:
    """Return a plan's cost on other days as a ratio to the own programs'. Its `error` is the 95% interval's half."""
    percent = compare(cost, own, runs).percent if own and runs else None
    return Burden(OTHER_DAYS, 1.0, 1 + percent.mean / 100, 1.0, percent.half_width / 100) if percent else None


def measured_losers(
    fairness: Fairness, own: Runs, runs: Runs, own_other_days: Runs = (), other_days: Runs = (), cost: Measure = DELAY
) -> list[Burden]:
    """Return every limit of fairness that a plan's `runs` are over on whole trips, beside those of the own programs.

    Teleports count on all days. The limit on other days leaves no margin, so only a rise beyond the noise is over it.
    """
    own, runs, own_other_days, other_days = map(whole_trips, (own, runs, own_other_days, other_days))
    teleports = teleport_burden(fairness, [*own, *own_other_days], [*runs, *other_days])
    losers = [burden for burden in (*group_burdens(fairness, own, runs), teleports) if burden.over]
    on_other_days = other_day_burden(own_other_days, other_days, cost) if fairness.other_days else None
    return [*losers, on_other_days] if on_other_days and on_other_days.clearly_over else losers
