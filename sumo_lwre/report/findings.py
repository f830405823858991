"""All that a validation found: what the page, the CSV files and the summary are made from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.calibration import Calibration
from sumo_lwre.model.names import Names
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.rules import Rules
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.service import Service
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.trace import Trace
from sumo_lwre.report.agreement import Agreement
from sumo_lwre.report.comparison import (
    CapCheck,
    Comparison,
    check_cap,
    compare,
    compare_people,
    compare_runs,
    half_widths,
)
from sumo_lwre.report.corridor import Corridor
from sumo_lwre.scoring.fairness import OTHER_DAYS, Burden, group_burdens, teleport_burden

LEAST_CHANGE = 0.01


@dataclass(frozen=True, eq=False)
class Side:
    """One set of programs: its runs, seed by seed, the model beside them, a trace of the corridors, and other days."""

    key: str
    name: str
    runs: tuple[Recording, ...]
    agreement: Agreement
    trace: Trace | None
    other_days: tuple[Recording, ...] = ()


@dataclass(frozen=True, eq=False)
class EdgeChange:
    """Grams by edge: means before and after, and the half-width of their difference's confidence interval."""

    edges: tuple[str, ...]
    before: Array
    after: Array
    half_width: Array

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

    The names are those of the files given, or empty.
    """

    scenario: Scenario
    plan: Plan | None
    plan_name: str
    calibration: Calibration
    calibration_name: str
    sides: tuple[Side, ...]
    corridors: tuple[Corridor, ...]
    rules: Rules = field(default_factory=Rules)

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
        delay, *others = compare_runs(self.before, self.after).values()
        delays = [delay, *compare_people(self.before, self.after, self.rules.occupancy_in(self.before[0]))]
        if before := self.sides[0].other_days:
            after = self.sides[1].other_days if self.plan else ()
            name = "Delay on other days"
            delays.insert(1, compare("other_day_delay", name, delay.unit, lambda run: run.delay, before, after))
        return {item.key: item for item in (*delays, *others)}

    @cached_property
    def burdens(self) -> list[Burden]:
        """Of each group that has a limit of fairness, the nearest to its limit first."""
        found = group_burdens(self.rules.fairness, self.before, self.after) if self.plan else []
        return sorted(found, key=lambda burden: -burden.after / max(burden.limit, 1e-9))

    @cached_property
    def losers(self) -> list[Burden]:
        """Every limit of fairness that the plan is over: a group's, that on teleports, and that on other days."""
        if self.plan is None:
            return []
        fairness = self.rules.fairness
        burdens = [*self.burdens, teleport_burden(fairness, self.before, self.after)]
        other_days = self.comparisons.get("other_day_delay")
        # This limit leaves no margin, so only a rise beyond the noise counts.
        if fairness.other_days and other_days and other_days.trend == "higher" and other_days.percent:
            burdens.append(Burden(OTHER_DAYS, before=1.0, after=1 + other_days.percent.mean / 100, limit=1.0))
        return [burden for burden in burdens if burden.over]

    @cached_property
    def caps(self) -> tuple[CapCheck, ...]:
        return tuple(check_cap(cap, self.before, self.after) for cap in (self.plan.caps if self.plan else ()))

    @property
    def pollutants(self) -> tuple[str, ...]:
        """Those to look at closely: the capped ones, or else CO2."""
        return tuple(dict.fromkeys(check.cap.pollutant for check in self.caps)) or ("CO2",)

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
        """Without a plan, after is the same as before."""
        before, after = (
            np.array([run.edge_emissions_g[pollutant].sum(axis=0) for run in side.runs])
            for side in (self.sides[0], self.sides[-1])
        )
        return EdgeChange(self.before[0].edges, before.mean(axis=0), after.mean(axis=0), half_widths(after - before))

    @cached_property
    def services(self) -> list[Service]:
        """By side, over all its runs."""
        return [Service.of(run.service for run in side.runs if run.service) for side in self.sides]

    @property
    def names(self) -> Names:
        return self.scenario.names
