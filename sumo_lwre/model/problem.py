"""An optimisation problem on the model: what the MILP and the search are both given."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.goals import Cap, EquityBound, Objective
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.people import Group
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.relation import Relation


@dataclass(frozen=True, eq=False)
class Friction:
    """Delay that real drivers have and a fluid lacks, by link.

    `stop_loss` is the seconds that a stop costs in braking and starting off.
    `overflow` weighs the queue that random arrivals leave near capacity; 1 is Poisson traffic.
    `locking` is the seconds charged for each second in a queue, where that may lock a junction.
    """

    stop_loss: NDArray[np.float64]
    overflow: NDArray[np.float64]
    locking: NDArray[np.float64] | None = None


@dataclass(frozen=True, eq=False)
class Problem:
    """A traffic model, given as `scenario`, with its goals. Caps are in grams and bind the worst case.

    `relations[pollutant][edge]` applies to the summed occupancy of the edge's links, averaged over
    each `interval` seconds. Under caps, vehicles spend at most `outside_limit` seconds in all
    waiting to enter, so that no cap is met by keeping them out. Without `friction`, delay is the fluid's alone.
    The forward model adds `delay_price` to the objective for each vehicle-second of delay.
    `occupancy` is the people in each class of vehicle, where not the default. `delay_limits` are the seconds that
    groups may lose in all; each 1% over one adds `fairness_price` percent to the cost. `other_days` is a
    second problem with a limit on its cost, which is priced likewise.
    """

    scenario: TrafficModel
    objective: Objective = field(default_factory=Objective)
    caps: tuple[Cap, ...] = ()
    equity: tuple[EquityBound, ...] = ()
    relations: Mapping[str, Mapping[str, Relation]] = field(default_factory=dict)
    interval: float = 60.0
    outside_limit: float = float("inf")
    friction: Friction | None = None
    delay_price: float = 0.0
    occupancy: Mapping[str, float] = field(default_factory=dict)
    delay_limits: Mapping[Group, float] = field(default_factory=dict)
    fairness_price: float = 0.0
    other_days: tuple[Problem, float] | None = None

    @property
    def model(self) -> TrafficModel:
        return self.scenario

    def own_plan(self) -> Plan:
        """The programs of all signals that may be timed: where a solver starts when it is given no plan."""
        return Plan({s.id: Timing.own(s, self.model.begin) for s in self.model.network.signals if not s.left_alone})

    def edges(self, chosen: tuple[str, ...]) -> tuple[str, ...]:
        """The chosen edges that carry traffic; all that do, if none are chosen."""
        used = dict.fromkeys(link.edge for link in self.model.network.links)
        return tuple(edge for edge in chosen or used if edge in used)
