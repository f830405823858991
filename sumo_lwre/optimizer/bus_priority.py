"""Give each proposed plan priority for buses and trams, so that SUMO judges it as it will run."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from sumo_lwre.inputs.bus_stops import last_stops
from sumo_lwre.inputs.faults import some
from sumo_lwre.model.controllers.kinds import priority_for
from sumo_lwre.model.controllers.priority.detectors import place_detectors
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.optimizer.candidate import Candidate


class BusPriority:
    """The signals that are to give priority get their detectors by the buses' routes in a `run` of the own programs."""

    def __init__(self, scenario: Scenario, run: Recording) -> None:
        placed = place_detectors(scenario, run.journeys, last_stops(scenario))
        self._signals = [signal for signal in scenario.signals if signal.bus_priority and signal.id in placed]
        self._detectors = placed

    def given_to(self, candidate: Candidate) -> Candidate:
        timings = dict(candidate.plan.timings)
        for signal in (signal for signal in self._signals if signal.id in timings):
            priority = priority_for(signal, timings[signal.id], self._detectors[signal.id])
            timings[signal.id] = replace(timings[signal.id], priority=priority)
        return replace(candidate, plan=replace(candidate.plan, timings=timings), fixed_time=candidate.nominal)

    def warnings(self, plan: Plan) -> Iterator[str]:
        """Name the signals whose buses get no priority under this plan."""
        if not self._signals:
            yield "--bus-priority had no effect, as no bus or tram comes to a timed signal, or only from a stop there."
        given = {name for name, timing in plan.timings.items() if timing.priority}
        if without := [signal.id for signal in self._signals if signal.id not in given]:
            yield (
                f"Buses and trams get no priority at {some(without)}. It needs a new timing with room to vary its"
                " greens, and no NEMA controller, own logic or WAUT."
            )
