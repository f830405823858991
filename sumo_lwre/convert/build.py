"""The link transmission model of a SUMO scenario."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from sumo_lwre.convert.demand import Turning, legs, trace
from sumo_lwre.convert.lanes import LaneChoices, assign_lanes
from sumo_lwre.convert.links import NetworkBuilder
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.network import TrafficModel, Walkers
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario

CLEARING_TIME = 900.0  # seconds modelled after the last departure, or half the demand's span if that is more


def build_model(scenario: Scenario, recording: Recording, *more: Recording) -> TrafficModel:
    """The model of the lanes that the recorded journeys use, at steps of 1 s. `more` runs are averaged in.

    The model starts empty. So vehicles that a warm-up left in the streets enter it at once, on the edge they are on.
    """
    found = LaneChoices(scenario.roads)
    driven = (journey for run in (recording, *more) for journey in (*run.under_way, *run.journeys) if journey.edges)
    journeys = tuple(leg for journey in driven for leg in legs(journey, found))
    runs = 1 + len(more)
    if not journeys:
        raise InputError(f"{(scenario.config or scenario.net).name}: no vehicle drives in the window.")
    passages = trace(scenario, journeys, found)
    begin, last = scenario.begin, float(passages.departs.max())
    seconds = max(last - begin, 60.0)
    counts: dict[tuple[str, int], float] = defaultdict(float)
    for run in (recording, *more):
        for lane, count in run.lane_counts.items():
            counts[lane] += count
    use = assign_lanes(found, Counter(passages.choice.tolist()), scenario.signals, counts, runs * seconds)
    turning = Turning(passages, use)
    end = max(begin + 1, min(recording.end, last + max(CLEARING_TIME, seconds / 2)))
    vehicles = turning.count(passages.kind, len(passages.types)) / runs
    builder = NetworkBuilder(scenario, found, use, turning.pairs, vehicles, passages.types)
    network = replace(builder.build(seconds), walkers=_walkers(scenario, (recording, *more), end - begin))
    return TrafficModel(network, turning.demand(begin, end, runs), begin, end)


def _walkers(scenario: Scenario, runs: Sequence[Recording], seconds: float) -> tuple[Walkers, ...]:
    """A crossing with a signal head for each direction has half of its walkers at each."""
    number = {signal.id: s for s, signal in enumerate(scenario.signals)}
    heads = Counter(crossing.edge for crossing in scenario.roads.crossings)
    return tuple(
        Walkers(number[crossing.signal], crossing.link_index, count / heads[crossing.edge] / seconds)
        for crossing in scenario.roads.crossings
        if crossing.signal in number and (count := fmean(run.crossed.get(crossing.edge, 0.0) for run in runs))
    )
