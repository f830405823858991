"""SUMO's road network and vehicle types, as far as the package needs them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Lane:
    """`allowed` holds the vehicle classes that may drive here."""

    speed: float
    allowed: frozenset[str]

    def allows(self, vehicle_class: str) -> bool:
        return vehicle_class == "ignoring" or vehicle_class in self.allowed


@dataclass(frozen=True)
class Edge:
    """An ordinary edge, with its lanes by index. `grade` is rise over length.

    `road_type` is SUMO's type of the edge, such as highway.primary in a network from OpenStreetMap.
    """

    id: str
    from_node: str
    to_node: str
    length: float
    lanes: tuple[Lane, ...]
    shape: tuple[tuple[float, float], ...] = ()
    name: str = ""
    grade: float = 0.0
    road_type: str = ""

    @property
    def is_driveway(self) -> bool:
        return self.road_type.startswith(("highway.service", "highway.track"))


@dataclass(frozen=True)
class Connection:
    """A way across a junction from one lane to another.

    `length` and `speed` are those of its interior lanes. `direction` and `state` are SUMO's letters.
    `signal` is an id, or empty. `yields_to` holds indices into `Roads.connections`.
    With `waits_inside`, a yielding vehicle pulls forward into the junction.
    `closed_to` holds the vehicle classes that its interior lanes bar, and `via` the edges of those lanes.
    """

    from_edge: str
    from_lane: int
    to_edge: str
    to_lane: int
    length: float
    speed: float
    direction: str
    state: str
    signal: str = ""
    link_index: int = -1
    yields_to: tuple[int, ...] = ()
    waits_inside: bool = False
    closed_to: frozenset[str] = frozenset()
    via: tuple[str, ...] = ()


@dataclass(frozen=True)
class Crossing:
    """A pedestrian crossing, `length` metres long, that character `link_index` of the state of `signal` controls."""

    edge: str
    signal: str
    link_index: int
    length: float
    shape: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True, eq=False)
class Roads:
    """`interiors` maps each internal edge that vehicles use to the ordinary edge that leads into it.

    `nodes` has the place of each junction. Less the `offset`, places are in the map `projection`, if there is one.
    Where the user's files name an approach's direction or a turn's kind, `headings` and `turn_kinds` have their words.
    """

    edges: Mapping[str, Edge]
    connections: tuple[Connection, ...]
    interiors: Mapping[str, str]
    crossings: tuple[Crossing, ...] = ()
    left_hand: bool = False
    nodes: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    projection: str = ""
    offset: tuple[float, float] = (0.0, 0.0)
    headings: Mapping[str, str] = field(default_factory=dict)
    turn_kinds: Mapping[tuple[str, str], str] = field(default_factory=dict)

    @property
    def kerb(self) -> int:
        """1 where traffic keeps right, and else -1."""
        return -1 if self.left_hand else 1

    def crossing_lengths(self, signal: str) -> dict[int, float]:
        """By link index, the longest crossing that it controls."""
        own = sorted((c.length, c.link_index) for c in self.crossings if c.signal == signal)
        return dict(sorted({index: length for length, index in own}.items()))


@dataclass(frozen=True)
class VehicleType:
    """The defaults are those of SUMO's passenger car."""

    vehicle_class: str = "passenger"
    length: float = 5.0
    min_gap: float = 2.5
    accel: float = 2.6
    tau: float = 1.0
    sigma: float = 0.5
    max_speed: float = 55.56
    speed_factor: float = 1.0
    emission_class: str = ""  # empty for the default of its vehicle class
