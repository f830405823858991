"""Weigh the doubts about a scenario before the work on it begins."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from sumo_lwre.inputs.other_day import with_window_alone
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.counts import HOUR
from sumo_lwre.model.doubts import doubts_about
from sumo_lwre.model.growth import without_growth
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.runtime.progress import Progress

LONGEST_RUN = 2 * HOUR
FILLING = 900.0  # seconds before the busiest hour, in which the streets fill


def find_doubts(scenario: Scenario, scratch: Path, progress: Progress) -> list[str]:
    """Return the doubts. Counts cost one SUMO run of the own programs: of a long window, in its busiest hour only."""
    scenario = without_growth(scenario)
    counts = scenario.counts
    if counts is None:
        return doubts_about(scenario, None)
    progress("Checking in SUMO that the network carries the counts")
    begin, end = scenario.begin, min(float(counts.times[-1]), scenario.end or float(counts.times[-1]))
    part = replace(scenario, end=end)
    if end - begin > LONGEST_RUN:
        starts, flows = counts.hourly_flows()
        begin = max(begin, float(starts[flows.sum(axis=1).argmax()]))
        start, end = max(scenario.begin, begin - FILLING), min(end, begin + HOUR)
        part = with_window_alone(replace(scenario, begin=start, end=end, lead_in=0.0), scratch)
    run = simulate(part, Plan(), seed=0, scratch=scratch, emissions=False, traffic=False, journeys=True)
    return doubts_about(scenario, replace(run, begin=begin))
