"""The link transmission model's network, its demand, and the two together."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.people import people_in
from sumo_lwre.model.signals import Signal

if TYPE_CHECKING:
    from sumo_lwre.model.scenario import Scenario

EXIT = -1
UNSIGNALLED = -1
MINOR_FLOW = 0.8  # drivers without priority slow down to look, even when no foe comes


@dataclass(frozen=True)
class Link:
    """Lanes of one edge that traffic uses alike.

    `free_flow_time` is L/v and `wave_time` L/w, in seconds; `capacity` is C in veh/s; `storage` is
    the jam density times L. A platoon spreads out over the last `dispersion` seconds of the free-flow time.
    In a condensed network a link may begin further back, and run over `upstream_edges` first.
    `classes` are SUMO's classes of its vehicles, each with its share.
    Of the free-flow time, `edge_time` is spent on the edge and the rest in the junction before it, if that is known.
    A vehicle that stopped before that junction loses `pull_away` more seconds on the edge.
    """

    id: str
    edge: str
    length: float
    free_flow_time: float
    wave_time: float
    capacity: float
    storage: float
    lanes: int = 1
    dispersion: float = 0.0
    lane_indices: tuple[int, ...] = ()
    upstream_edges: tuple[str, ...] = ()
    classes: tuple[tuple[str, float], ...] = (("passenger", 1.0),)
    edge_time: float | None = None
    pull_away: float = 0.0

    def people(self, occupancy: Mapping[str, float]) -> float:
        """The mean number in a vehicle."""
        return sum(share * people_in(name, occupancy) for name, share in self.classes)


@dataclass(frozen=True)
class Movement:
    """Traffic from link `source` to link `target`, or to EXIT.

    `saturation_flow` is in veh/s when the movement has its link to itself.
    Character `link_index` of the state of `signal` controls it.
    Unless that shows priority, it needs gaps of `critical_gap` seconds in the movements `yields_to`.
    `bay` vehicles can wait for it before they block the link; 0 is strict first in, first out.
    """

    source: int
    target: int
    saturation_flow: float
    signal: int = UNSIGNALLED
    link_index: int = 0
    yields_to: tuple[int, ...] = ()
    critical_gap: float = 0.0
    bay: float = 0.0


def lights(signals: Sequence[Signal], movement: Movement) -> str:
    """The letter that each phase shows the movement; empty if no signal controls it."""
    if movement.signal == UNSIGNALLED:
        return ""
    return "".join(phase.state[movement.link_index] for phase in signals[movement.signal].phases)


@dataclass(frozen=True)
class Walkers:
    """So many a second come to a crossing at random. Character `link_index` of the state of `signal` controls it."""

    signal: int
    link_index: int
    flow: float


@dataclass(frozen=True)
class Network:
    """Movements are sorted by source, and every link has one. Each green loses `startup_loss` seconds."""

    links: tuple[Link, ...]
    movements: tuple[Movement, ...]
    signals: tuple[Signal, ...]
    startup_loss: float = 0.0
    walkers: tuple[Walkers, ...] = ()

    def links_of(self, edges: Iterable[str]) -> list[int]:
        wanted = set(edges)
        return [i for i, link in enumerate(self.links) if link.edge in wanted]


@dataclass(frozen=True, eq=False)
class Demand:
    """`inflow` in veh/s as [period, link], and turning `shares` (alpha) as [period, movement].

    Periods last `period` seconds from the window's begin; the last row holds for all later time.
    A share applies when a vehicle reaches the head of its link.
    """

    period: float
    inflow: NDArray[np.float64]
    shares: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class TrafficModel:
    """All that the model needs to simulate `begin` to `end` in steps of `step` seconds (delta t).

    One from `load_model` keeps its `source`, by which names of streets and of edges without traffic are known.
    """

    network: Network
    demand: Demand
    begin: float
    end: float
    step: float = 1.0
    source: Scenario | None = field(default=None, repr=False)

    @property
    def steps(self) -> int:
        return max(1, round((self.end - self.begin) / self.step))
