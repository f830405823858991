"""All that a validation found: what the page, the CSV files and the summary are made from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.calibration import Calibration
from sumo_lwre.model.circles import substance
from sumo_lwre.model.controllers.phasing.protection import PermittedTurn, lost_protections
from sumo_lwre.model.corridor import Corridor
from sumo_lwre.model.doubts import doubts_about
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.junctions import Approach, signal_approaches
from sumo_lwre.model.names import Names
from sumo_lwre.model.observed import FieldMeasurement
from sumo_lwre.model.people import Tally
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.rules import Rules
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.service import Service
from sumo_lwre.model.signal_groups import WalkTime
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.trace import Trace
from sumo_lwre.report.agreement import Agreement
from sumo_lwre.report.cap_check import CapCheck, check_cap
from sumo_lwre.report.presentation import Presentation
from sumo_lwre.scoring.comparison import Comparison, Runs, compare, half_widths, whole_trips
from sumo_lwre.scoring.fairness import Burden, group_burdens, measured_losers
from sumo_lwre.scoring.field_check import FieldCheck, check_against, field_doubts
from sumo_lwre.scoring.measures import OTHER_DAY_DELAY, Measure, network_measures
from sumo_lwre.scoring.reserve import Reserve
from sumo_lwre.scoring.travel import Travel, travel_along

LEAST_CHANGE = 0.01


@dataclass(frozen=True, eq=False)
class Side:
    """One set of programs: its runs, seed by seed, a trace of the corridors, other days, and the growth it bears.

    The traffic model is `modelled` beside the runs only for the own programs, and for a first plan that is ours.
    """

    key: str
    name: str
    runs: tuple[Recording, ...]
    modelled: Agreement | None
    trace: Trace | None
    other_days: tuple[Recording, ...] = ()
    reserve: Reserve | None = None

    @property
    def agreement(self) -> Agreement:
        assert self.modelled
        return self.modelled


@dataclass(frozen=True, eq=False)
class EdgeChange:
    """Grams by edge: means before and after, and the half-width of their difference's confidence interval."""

    edges: tuple[str, ...]
    before: Array
    after: Array
    half_width: Array

    @classmethod
    def of(cls, pollutant: str, before: Runs, after: Runs) -> EdgeChange:
        old, new = (np.array([run.edge_emissions_g[pollutant].sum(axis=0) for run in runs]) for runs in (before, after))
        return cls(before[0].edges, old.mean(axis=0), new.mean(axis=0), half_widths(new - old))

    @property
    def change(self) -> Array:
        return self.after - self.before

    @property
    def clear_change(self) -> Array:
        """The change, or zero where it is within the noise or too small to matter."""
        return np.where(np.abs(self.change) > np.maximum(self.half_width, LEAST_CHANGE * self.before), self.change, 0.0)


@dataclass(frozen=True, eq=False)
class Findings:
    """`sides` are the scenario's own programs and then, if there is one, the `plan`.

    The names are those of the files given, or empty, and the `label` is the plan's short name. Further plans have
    `others` of their own, with the same first side. The `corridors` are drawn, and those `travelled` are timed.
    The `given_caps` stand in for a plan's where there is none. If the traffic has grown, what was counted and
    `observed` is held against the runs `without_growth`. `ruled_walks` are each signal's walk times under the rules.
    """

    scenario: Scenario
    plan: Plan | None
    plan_name: str
    calibration: Calibration
    calibration_name: str
    sides: tuple[Side, ...]
    corridors: tuple[Corridor, ...]
    rules: Rules = field(default_factory=Rules)
    label: str = ""
    others: tuple[Findings, ...] = ()
    travelled: tuple[Corridor, ...] = ()
    given_caps: tuple[Cap, ...] = ()
    observed: tuple[FieldMeasurement, ...] = ()
    without_growth: tuple[Recording, ...] = ()
    ruled_walks: Mapping[str, Mapping[int, WalkTime]] = field(default_factory=dict)
    presentation: Presentation = field(default_factory=Presentation)

    @property
    def alternatives(self) -> tuple[Findings, ...]:
        """The findings on each plan, in the order given."""
        return (self, *self.others) if self.plan else ()

    def against(self, other: Findings) -> Findings:
        """Return the findings on this plan with another plan as its baseline."""
        return replace(self, sides=(other.sides[-1], self.sides[-1]), others=())

    @property
    def today(self) -> tuple[Recording, ...]:
        """The runs of the own programs with the traffic as it is given."""
        return self.without_growth or self.before

    @cached_property
    def field_checks(self) -> list[FieldCheck]:
        return check_against(self.observed, self.today)

    @cached_property
    def doubts(self) -> tuple[str, ...]:
        return (*doubts_about(self.scenario, self.today[0]), *field_doubts(self.field_checks))

    @cached_property
    def travel(self) -> list[Travel]:
        """The figures of each corridor that has traffic all along."""
        found = (travel_along(corridor, *(side.runs for side in self.sides)) for corridor in self.travelled)
        return [travel for travel in found if travel]

    @cached_property
    def signal_delays(self) -> list[Comparison]:
        """The delay on whole trips at each signal that has traffic, with the signal's id as its key."""
        runs = [whole_trips(side.runs) for side in self.sides]
        approaches = signal_approaches(self.scenario.roads)
        found = (compare(_signal_delay(own, self.names), *runs) for own in approaches.values())
        return [item for item in found if any(plan.mean for plan in item.plans)]

    @property
    def name(self) -> str:
        return (self.scenario.config or self.scenario.net).name

    @property
    def plans(self) -> tuple[Plan, ...]:
        """By side."""
        return (Plan(),) if self.plan is None else (Plan(), self.plan)

    @property
    def before(self) -> tuple[Recording, ...]:
        return self.sides[0].runs

    @property
    def after(self) -> tuple[Recording, ...]:
        return self.sides[1].runs if self.plan else ()

    @property
    def end(self) -> float:
        return max(run.end for side in self.sides for run in side.runs)

    @cached_property
    def comparisons(self) -> Mapping[str, Comparison]:
        """The network's figures on whole trips. The verdict and every "better" rest on these."""
        runs = [whole_trips(side.runs) for side in self.sides]
        return self._compared(runs, [whole_trips(side.other_days) for side in self.sides])

    @cached_property
    def window_comparisons(self) -> Mapping[str, Comparison]:
        """The same figures as they stood at the window's end."""
        return self._compared([side.runs for side in self.sides], [side.other_days for side in self.sides])

    def _compared(self, runs: Sequence[Runs], other_days: Sequence[Runs]) -> dict[str, Comparison]:
        first = runs[0][0]
        items = [compare(measure, *runs) for measure in network_measures(first, self.rules.occupancy_in(first))]
        if all(other_days):
            items.insert(1, compare(OTHER_DAY_DELAY, *other_days))
        return {item.key: item for item in items}

    @cached_property
    def burdens(self) -> list[Burden]:
        """What each group with a limit of fairness bears on whole trips, the nearest to its limit first."""
        if self.plan is None:
            return []
        found = group_burdens(self.rules.fairness, whole_trips(self.before), whole_trips(self.after))
        return sorted(found, key=lambda burden: -burden.after / max(burden.limit, 1e-9))

    @cached_property
    def losers(self) -> list[Burden]:
        """Every limit of fairness that the plan is over: a group's, that on teleports, and that on other days."""
        if self.plan is None:
            return []
        own, planned = self.sides
        return measured_losers(self.rules.fairness, own.runs, planned.runs, own.other_days, planned.other_days)

    @cached_property
    def lost_protections(self) -> dict[str, list[PermittedTurn]]:
        """By signal, the turns that the plan leaves without a protected green."""
        return lost_protections(self.scenario, self.plan, self.before[0]) if self.plan else {}

    @cached_property
    def caps(self) -> tuple[CapCheck, ...]:
        caps = self.plan.caps if self.plan else self.given_caps
        return tuple(check_cap(cap, self.before, self.sides[-1].runs) for cap in caps)

    @property
    def pollutants(self) -> tuple[str, ...]:
        """Those to look at closely: the capped ones, or else CO2."""
        return tuple(dict.fromkeys(substance(check.cap.pollutant) for check in self.caps)) or ("CO2",)

    @cached_property
    def focus_edge(self) -> str:
        """The edge with the most time lost before, among the capped ones if there are any."""
        edges = self.before[0].edges
        lost = dict(zip(edges, np.sum([run.time_loss.sum(axis=0) for run in self.before], axis=0), strict=True))
        return max([edge for check in self.caps for edge in check.cap.edges] or edges, key=lost.__getitem__)

    @cached_property
    def signals(self) -> tuple[Signal, ...]:
        """Those with a program that can be drawn, busiest first."""
        passed = dict(zip(self.before[0].edges, self.before[0].left.sum(axis=0), strict=True))
        load = dict.fromkeys((signal.id for signal in self.scenario.signals), 0.0)
        for signal, edge in sorted(
            {(c.signal, c.from_edge) for c in self.scenario.roads.connections if c.signal in load}
        ):
            load[signal] += passed.get(edge, 0.0)
        timed = (signal for signal in self.scenario.signals if signal.phases and not signal.left_alone)
        return tuple(sorted(timed, key=lambda signal: -load[signal.id]))

    def edge_change(self, pollutant: str) -> EdgeChange:
        """Return the grams by edge on whole trips. Without a plan, after is the same as before."""
        return EdgeChange.of(pollutant, whole_trips(self.before), whole_trips(self.sides[-1].runs))

    @cached_property
    def services(self) -> list[Service]:
        """By side, over all its runs."""
        return [Service.of(run.service for run in side.runs if run.service) for side in self.sides]

    @property
    def names(self) -> Names:
        return self.scenario.names


def _signal_delay(approaches: Sequence[Approach], names: Names) -> Measure:
    """Return the measure of delay on a signal's approaches. A vehicle counts once, at its first stop line there."""

    def read(run: Recording) -> float:
        tallies = ((approach, run.approaches.get(approach.edge, Tally())) for approach in approaches)
        return Tally.of((0 if approach.inner else own.members, own.seconds) for approach, own in tallies).mean

    return Measure(approaches[0].signal, names.label(approaches[0].signal), "s per vehicle", read)
