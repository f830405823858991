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
    """What a plan is asked for. Each limit should hold in a share `confidence` of SUMO's runs.

    A confidence of 0.5 limits only the mean. The goals are for the demand as given, or with `typical` for other days.
    The bursts of a `drawn` demand are chance, since we made its vehicles ourselves, from counts or from nothing.
    The last two fields come from runs of the own programs. `occupancy` is the people in each class of vehicle.
    `window_shares` says, by a cap's name, how much of the grams up to the last arrival fall within the window.
    """

    objective: Objective = field(default_factory=Objective)
    caps: tuple[Cap, ...] = ()
    equity: tuple[EquityBound, ...] = ()
    confidence: float = DEFAULT_CONFIDENCE
    rules: Rules = field(default_factory=Rules)
    typical: bool = False
    drawn: bool = False
    occupancy: Mapping[str, float] = field(default_factory=dict)
    window_shares: Mapping[str, float] = field(default_factory=dict)

    @property
    def bounds(self) -> tuple[Cap | EquityBound, ...]:
        return (*self.caps, *self.equity)

    @property
    def limits(self) -> Array:
        return np.array([bound.limit for bound in self.bounds])

    @property
    def watched(self) -> list[tuple[str, tuple[str, ...]]]:
        """Each pollutant that counts, with its edges. No edges means the whole network."""
        of_objective = [(self.objective.emitted, self.objective.edges)] if self.objective.emitted else []
        return [*of_objective, *((bound.pollutant, bound.edges) for bound in self.bounds)]

    @property
    def watched_edges(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(edge for _, edges in self.watched for edge in edges))

    @property
    def watches_everywhere(self) -> bool:
        return any(not edges for _, edges in self.watched)

    @property
    def follows_bursts(self) -> bool:
        """Whether a plan may suit itself to the moments at which the given day's vehicles come."""
        return not (self.typical or self.drawn)

    def aiming_at(self, objective: Objective, *caps: Cap) -> Goals:
        """Return other goals, under the same rules and for the same days."""
        return replace(self, objective=objective, caps=caps, equity=())

    def resolved(self, own: Sequence[Recording]) -> Goals:
        """Return the goals with all that refers to the own programs taken from these runs of them."""
        caps, window_shares = [], {}
        for cap in self.caps:
            within = fmean(run.emitted(cap.pollutant, cap.edges) for run in own)
            after = fmean(run.emitted_after(cap.pollutant, cap.edges) for run in own)
            caps.append(Cap(cap.pollutant, cap.edges, cap.limit / 100 * within) if cap.percent else cap)
            window_shares[cap.name] = within / (within + after) if within else 1.0
        occupancy = self.rules.occupancy_in(own[0])
        return replace(self, caps=tuple(caps), occupancy=occupancy, window_shares=window_shares)

    def window_levels(self, run: Recording) -> Array:
        """Return the grams within the window that each cap or equity bound limits."""
        caps = [run.emitted(cap.pollutant, cap.edges) for cap in self.caps]
        gaps = [_widest_gap(run, bound.pollutant, bound.edges) for bound in self.equity]
        return np.array([*caps, *gaps])

    def levels(self, run: Recording) -> Array:
        """Return the grams that are held against each limit.

        These are the window's grams, unless the plan leaves a larger share of them for after the window than the own
        programs do. The surplus then counts too, so that putting traffic off meets no cap.
        """
        levels = self.window_levels(run)
        for n, cap in enumerate(self.caps):
            until_arrival = levels[n] + run.emitted_after(cap.pollutant, cap.edges)
            levels[n] = max(levels[n], until_arrival * self.window_shares.get(cap.name, 0.0))
        return levels

    def sizes(self, run: Recording) -> Array:
        """Return the grams from which each level is made. A level's noise grows with these."""
        return np.array([run.emitted(bound.pollutant, bound.edges) for bound in self.bounds])

    def kept_in(self, run: Recording) -> bool:
        return bool((self.levels(run) <= self.limits).all())

    def cost(self, run: Recording) -> float:
        """Return the objective on whole trips. Throughput counts what leaves early, so it belongs to the window."""
        return self.objective_in(run if self.objective.name == "throughput" else run.whole)

    def objective_in(self, run: Recording) -> float:
        """Return vehicle-seconds, person-seconds, grams, or minus the paper's throughput."""
        name, edges = self.objective.name, self.objective.edges
        if name == "equity":
            return _widest_gap(run, self.objective.pollutant, edges)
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


def _widest_gap(run: Recording, pollutant: str, edges: tuple[str, ...]) -> float:
    return float(np.ptp([run.emitted(pollutant, (edge,)) for edge in edges]))


def _throughput(run: Recording, edges: tuple[str, ...]) -> float:
    """Count 1 / (1 + k) for each vehicle that leaves the edges, or the network, in second k of the window."""
    times = [
        time
        for journey in (*run.under_way, *run.journeys)
        for n, (edge, time) in enumerate(zip(journey.edges, journey.exit_times, strict=False))
        if (edge in edges if edges else n == len(journey.edges) - 1) and time >= run.begin
    ]
    return float((1 / (2 + np.array(times) - run.begin)).sum())
