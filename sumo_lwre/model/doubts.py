"""Why a model may not be the street. Every verb puts these sentences before its results.

A new kind of doubt that is found while reading goes to `Faults.left_out`. Any other is a function in `doubts_about`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from sumo_lwre.model.capacity import Overload, overloads
from sumo_lwre.model.counts import GOOD_GEH, Counts, Fit
from sumo_lwre.model.junctions import turns_of
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario

IN_DOUBT = "This model may not be the street."
ENOUGH_GOOD = 0.85  # the share of volumes with a good GEH at which a model is usually accepted
BAD_GEH = 10.0  # a single volume that is this far off needs explaining
MOST_NAMED = 3
MOST_OVERLOADS = 5


def doubts_about(scenario: Scenario, run: Recording | None) -> list[str]:
    """Return a sentence for each reason to doubt the model, or none.

    `run` is one of the scenario's own programs, with journeys. It is needed only for a demand from counts.
    """
    return [
        *_synthetic_demand(scenario),
        *_over_capacity(scenario),
        *_counts_not_met(scenario, run),
        *(f"{note[0].upper() if note.split()[0].isalpha() else note[0]}{note[1:]}." for note in scenario.omissions),
        *_guessed_programs(scenario),
    ]


def as_driven(counts: Counts, run: Recording) -> tuple[Counts, Fit]:
    """Return the counts within the run, and how well its vehicles met them by the times at which they turned."""
    within = counts.between(run.begin, run.end)
    return within, within.fit((journey.edges, journey.exit_times) for journey in (*run.under_way, *run.journeys))


def _synthetic_demand(scenario: Scenario) -> Iterator[str]:
    if scenario.synthetic_demand:
        yield "The demand is synthetic, not counted: these figures say little about the real streets."


def _over_capacity(scenario: Scenario) -> Iterator[str]:
    found = overloads(scenario.roads, scenario.signals, scenario.counts) if scenario.counts else []
    for load in found[:MOST_OVERLOADS]:
        green = f" and green for {load.green_share:.0%} of the time" if load.green_share < 1 else ""
        yield (
            f"{scenario.names.approach(load.edge)} has {load.lanes} lane{'s' if load.lanes > 1 else ''}{green}"
            f"{_for_turns(scenario, load)}. That carries about {round(load.capacity, -1):,.0f} veh/h at most, but"
            f" {load.flow:,.0f} veh/h were counted from {load.begin // 3600:02.0f}:{load.begin % 3600 // 60:02.0f}."
            f" The network may lack lanes there{', or its program green time' if green else ''}."
        )
    if rest := [scenario.names.approach(load.edge) for load in found[MOST_OVERLOADS:]]:
        yield f"More traffic was counted than the lanes can carry on other approaches too: {_listed(rest)}."


def _for_turns(scenario: Scenario, load: Overload) -> str:
    """Say which of an approach's turns are over capacity."""
    ways = [way for way in scenario.roads.connections if way.from_edge == load.edge and way.to_edge in load.exits]
    *others, last = dict.fromkeys(turn.kind for turn in turns_of(scenario.roads, ways))
    return f" for its {', '.join(others)}{' and ' if others else ''}{last} traffic"


def _counts_not_met(scenario: Scenario, run: Recording | None) -> Iterator[str]:
    if not (scenario.counts and run):
        return
    counts, fit = as_driven(scenario.counts, run)
    if fit.share < ENOUGH_GOOD or fit.highest > BAD_GEH:
        worst = _worst_approaches(scenario, counts, fit.vehicles.tolist(), (fit.geh >= GOOD_GEH).tolist())
        yield (
            f"The counts are not met as SUMO drives them: {fit}, where {ENOUGH_GOOD:.0%} and {BAD_GEH:g} are the"
            f" usual limits. Furthest off: {_listed(worst)}."
        )


def _worst_approaches(scenario: Scenario, counts: Counts, driven: Sequence[float], missed: Sequence[bool]) -> list[str]:
    """Describe the approaches that have a turn which `missed` its count, the furthest off first."""
    counted, made = Counter[str](), Counter[str]()
    for turn, wanted, vehicles in zip(counts.turns, np.nansum(counts.volumes, axis=0), driven, strict=True):
        counted[turn[0]] += round(wanted)
        made[turn[0]] += round(vehicles)
    edges = dict.fromkeys(turn[0] for turn, is_off in zip(counts.turns, missed, strict=True) if is_off)
    ranked = sorted(edges, key=lambda edge: -abs(counted[edge] - made[edge]))
    return [f"{scenario.names.approach(edge)}, with {made[edge]:,} of {counted[edge]:,} vehicles" for edge in ranked]


def _guessed_programs(scenario: Scenario) -> Iterator[str]:
    guessed, total = scenario.guessed, len(scenario.signals)
    if not guessed:
        return
    which = "The signal's program is" if total == 1 else "The signals' programs are"
    if len(guessed) < total:
        named = _listed([scenario.names.label(signal) for signal in guessed])
        which = f"At {len(guessed)} of {total} signals ({named}) the programs are"
    yield (
        f"{which} netconvert's guess, since a map has no timings. A gain over a guess is no gain over the street:"
        " type the real timings into the workbook that `build` writes, or give the programs with -a."
    )


def _listed(names: Sequence[str]) -> str:
    more = len(names) - MOST_NAMED
    return "; ".join(names[:MOST_NAMED]) + (f"; and {more} more" if more > 0 else "")
