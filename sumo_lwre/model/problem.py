"""An optimisation problem on the model: what the MILP and the search are both given."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from sumo_lwre.model.goals import Cap, EquityBound, Objective
from sumo_lwre.model.network import Scenario
from sumo_lwre.model.relation import Relation


@dataclass(frozen=True, eq=False)
class Problem:
    """A scenario with its goals. Caps are in grams and bind the worst case.

    `relations[pollutant][edge]` applies to the summed occupancy of the edge's links, averaged over
    each `interval` seconds. Under caps, vehicles spend at most `outside_limit` seconds in all
    waiting to enter, so that no cap is met by keeping them out.
    """

    scenario: Scenario
    objective: Objective = field(default_factory=Objective)
    caps: tuple[Cap, ...] = ()
    equity: tuple[EquityBound, ...] = ()
    relations: Mapping[str, Mapping[str, Relation]] = field(default_factory=dict)
    interval: float = 60.0
    outside_limit: float = float("inf")

    def edges(self, chosen: tuple[str, ...]) -> tuple[str, ...]:
        """The chosen edges that carry traffic; all that do, if none are chosen."""
        used = dict.fromkeys(link.edge for link in self.scenario.network.links)
        return tuple(edge for edge in chosen or used if edge in used)
