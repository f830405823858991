"""The objective and the limits, as SUMO measures them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.goals import Cap, EquityBound, Objective
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.rules import Rules

DEFAULT_CONFIDENCE = 0.97  # per run; at least 9 of 10 runs then hold in 97 cases of 100


@dataclass(frozen=True)
class Goals:
    """Each limit should hold in a share `confidence` of SUMO's runs; 0.5 limits the expected value alone.

    The goals are for the demand as given, or with `typical` for other days. `occupancy` is that of the `rules`,
    once a run has told the scenario's riders.
    """

    objective: Objective = field(default_factory=Objective)
    caps: tuple[Cap, ...] = ()
    equity: tuple[EquityBound, ...] = ()
    confidence: float = DEFAULT_CONFIDENCE
    rules: Rules = field(default_factory=Rules)
    typical: bool = False
    occupancy: Mapping[str, float] = field(default_factory=dict)

    @property
    def bounds(self) -> tuple[Cap | EquityBound, ...]:
        return (*self.caps, *self.equity)

    @property
    def limits(self) -> Array:
        return np.array([bound.limit for bound in self.bounds])

    @property
    def watched(self) -> list[tuple[str, tuple[str, ...]]]:
        """Each pollutant that counts, with its edges; none means the whole network."""
        own = [(self.objective.emitted, self.objective.edges)] if self.objective.emitted else []
        return [*own, *((bound.pollutant, bound.edges) for bound in self.bounds)]

    @property
    def watched_edges(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(edge for _, edges in self.watched for edge in edges))

    @property
    def watches_everywhere(self) -> bool:
        return any(not edges for _, edges in self.watched)

    def kept_in(self, run: Recording) -> bool:
        return bool((self.levels(run) <= self.limits).all())

    def aiming_at(self, objective: Objective, *caps: Cap) -> Goals:
        """Other goals, under the same rules and for the same days."""
        return replace(self, objective=objective, caps=caps, equity=())

    def resolved(self, own: Sequence[Recording]) -> Goals:
        """With percentages and riders taken of these runs of the scenario's own programs."""

        def grams(cap: Cap) -> Cap:
            whole = fmean(run.emitted(cap.pollutant, cap.edges) for run in own)
            return Cap(cap.pollutant, cap.edges, cap.limit / 100 * whole)

        caps = tuple(grams(cap) if cap.percent else cap for cap in self.caps)
        return replace(self, caps=caps, occupancy=self.rules.occupancy_in(own[0]))

    def levels(self, run: Recording) -> Array:
        """The grams that each limit bounds."""
        caps = [run.emitted(cap.pollutant, cap.edges) for cap in self.caps]
        return np.array([*caps, *(_spread(run, bound.pollutant, bound.edges) for bound in self.equity)])

    def sizes(self, run: Recording) -> Array:
        """The grams from which each level is made; its noise grows with these."""
        return np.array([run.emitted(bound.pollutant, bound.edges) for bound in self.bounds])

    def cost(self, run: Recording) -> float:
        """Vehicle-seconds, person-seconds, grams, or minus the paper's throughput."""
        name, edges = self.objective.name, self.objective.edges
        if name == "equity":
            return _spread(run, self.objective.pollutant, edges)
        if name == "throughput":
            return -_throughput(run, edges)
        if name == "people":
            return run.people(self.occupancy).seconds
        if name != "delay":
            return run.emitted(name, edges)
        if not edges:
            return run.delay * run.due
        columns = run.columns(edges)
        return float(run.time_loss[:, columns].sum() + run.entry_delay[columns].sum())


def _spread(run: Recording, pollutant: str, edges: tuple[str, ...]) -> float:
    return float(np.ptp([run.emitted(pollutant, (edge,)) for edge in edges]))


def _throughput(run: Recording, edges: tuple[str, ...]) -> float:
    """Each vehicle that leaves the edges, or the network, in second k counts 1 / (1 + k)."""
    times = [
        time
        for journey in run.journeys
        for n, (edge, time) in enumerate(zip(journey.edges, journey.exit_times, strict=False))
        if (edge in edges if edges else n == len(journey.edges) - 1)
    ]
    return float((1 / (2 + np.array(times) - run.begin)).sum())
