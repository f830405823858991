"""Travel time, stops and speed along a corridor, under any number of plans."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from operator import add
from statistics import fmean

from sumo_lwre.model.corridor import Corridor
from sumo_lwre.model.people import Tally
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.stop_line_times import Drives
from sumo_lwre.scoring.comparison import Comparison, Estimate, Runs, compare, whole_trips
from sumo_lwre.scoring.measures import Measure

ENOUGH_VEHICLES = 10  # a run, that drive a corridor from end to end


@dataclass(frozen=True)
class Travel:
    """The figures from a corridor's first stop line to its last, and the `entry_delay` before the first.

    They are those of the vehicles that drove it `end_to_end`. Where those are too few, they are added up from the
    vehicles that went from each signal to the next. The baseline had so many `vehicles` a run, on its emptiest leg.
    """

    corridor: Corridor
    end_to_end: bool
    vehicles: float
    time: Comparison
    stops: Comparison
    speed: Comparison
    entry_delay: Comparison

    @property
    def figures(self) -> tuple[Comparison, ...]:
        return self.time, self.stops, self.speed, self.entry_delay

    @property
    def with_entry(self) -> Comparison:
        """The travel time plus the delay at the first signal, since a plan may trade the one for the other."""
        pairs = zip(self.time.plans, self.entry_delay.plans, strict=True)
        return replace(self.time, plans=tuple(Estimate(tuple(map(add, a.values, b.values))) for a, b in pairs))


def travel_along(corridor: Corridor, baseline: Runs, *plans: Runs) -> Travel | None:
    """Compare runs that logged their stop lines. Return None if in some run nobody drove a part of the corridor."""
    sides = [whole_trips(runs) for runs in (baseline, *plans)]
    log = sides[0][0].stop_lines
    if log is None or len(corridor.signals) < 2 or len(turns := log.along(corridor.route)) < 2:
        return None

    def drives(run: Recording, *, end_to_end: bool) -> Drives:
        assert run.stop_lines
        return run.stop_lines.drives(turns) if end_to_end else run.stop_lines.leg_by_leg(turns)

    for end_to_end, fewest in ((True, ENOUGH_VEHICLES), (False, 0)):
        driven = {run: drives(run, end_to_end=end_to_end) for runs in sides for run in runs}
        vehicles = fmean(driven[run].vehicles for run in sides[0])
        if vehicles >= fewest and all(own.vehicles and own.seconds for own in driven.values()):
            break
    else:
        return None

    def compared(key: str, name: str, unit: str, read: Callable[[Recording], float]) -> Comparison:
        return compare(Measure(key, name, unit, read), *sides)

    first = corridor.stop_lines[0].edge
    return Travel(
        corridor,
        end_to_end,
        vehicles,
        compared("travel_time", "Travel time", "s", lambda run: driven[run].seconds),
        compared("stops", "Stops", "per vehicle", lambda run: driven[run].stops),
        compared("speed", "Speed", "m/s", lambda run: corridor.metres / driven[run].seconds),
        compared("entry_delay", "Delay at its first signal", "s", lambda run: run.approaches.get(first, Tally()).mean),
    )
