"""A street as an engineer describes it: junctions, lanes and bays by movement, volumes, crossings and controllers.

Every outside format is read into this description or written from it. Lengths are in metres, times in seconds, speeds
in m/s and volumes per hour.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal

from sumo_lwre.model.compass import Point
from sumo_lwre.street.timing import TimingPlan

JunctionKind = Literal["signal", "unsignalised", "roundabout", "bend", "boundary"]
Sign = Literal["free", "yield", "stop"]
MovementKey = tuple[str, str]  # the ids of the road that arrives and of the road that leaves


@dataclass(frozen=True)
class ApproachLane:
    """A lane at the stop line. `exits` are the ids of the roads that it leads to.

    A bay has a `storage`, which is its length; any other lane runs the whole road.
    A `detector` reaches that far back from the stop line.
    """

    exits: tuple[str, ...]
    storage: float | None = None
    width: float | None = None
    detector: float | None = None


@dataclass(frozen=True)
class Road:
    """One direction of a street, from the junction `start` to the junction `end`.

    `lanes` are the motor lanes at its end, from the kerb outwards. `heading` is the direction in which it arrives,
    such as NB. `shape` has the points between its two junctions. A `length`, from centre to centre, overrules the
    geometry. `grade` is rise over length.
    """

    id: str
    start: str
    end: str
    lanes: tuple[ApproachLane, ...]
    speed: float
    name: str = ""
    heading: str = ""
    shape: tuple[Point, ...] = ()
    length: float | None = None
    grade: float = 0.0


@dataclass(frozen=True)
class TurningMovement:
    """The traffic from the road `approach` to the road `exit`. `turn` is one of U, L2, L, T, R and R2.

    At a signal it has right of way in its `protected` phases, and goes through gaps in its `permitted` ones. With
    `turn_on_red` it may go after a stop at any other time. A movement with a `sign` obeys that, and no signal.
    `volume` includes growth, and is None where nothing was counted. `heavy_share` is a fraction of it.
    `saturation_flow` is that of each of its own lanes while it has right of way, if the source gives one.
    """

    approach: str
    exit: str
    turn: str
    protected: tuple[int, ...] = ()
    permitted: tuple[int, ...] = ()
    turn_on_red: bool = False
    sign: Sign | None = None
    volume: float | None = None
    heavy_share: float = 0.0
    peak_hour_factor: float = 1.0
    saturation_flow: float | None = None

    @property
    def key(self) -> MovementKey:
        return self.approach, self.exit


@dataclass(frozen=True)
class PedestrianCrossing:
    """A crossing over the `roads` of one arm of a junction. It shows walk in its `phases`.

    `walkers` is the number who cross in an hour. Where no road arrives on its arm, `heading` is the one that it would
    have.
    """

    roads: tuple[str, ...]
    phases: tuple[int, ...] = ()
    walkers: float = 0.0
    length: float | None = None
    heading: str = ""


@dataclass(frozen=True)
class Intersection:
    """A junction, a bend, or a place where the street ends. `position` is east and north."""

    id: str
    kind: JunctionKind
    position: Point
    movements: tuple[TurningMovement, ...] = ()
    crossings: tuple[PedestrianCrossing, ...] = ()
    name: str = ""


@dataclass(frozen=True)
class Guess:
    """Something that no source gave, and that stays a doubt until the user confirms it.

    `subject` is the id of a road for `lanes`, and of a controller for `timing`.
    """

    what: Literal["lanes", "timing"]
    subject: str


@dataclass(frozen=True, eq=False)
class Street:
    """A whole street or district. Each mapping is by id.

    A street that was read from a SUMO `network` has that network's ids, and is built by changing that network. It may
    then describe only some of its junctions and roads. Any other street is built from nothing.
    `notes` are sentences for the user, on what was approximated or left out in reading.
    """

    junctions: Mapping[str, Intersection]
    roads: Mapping[str, Road]
    controllers: Mapping[str, TimingPlan] = field(default_factory=dict)
    network: Path | None = None
    left_hand: bool = False
    metric: bool = True  # whether the user thinks in metres and km/h, or in feet and mph
    guesses: frozenset[Guess] = frozenset()
    notes: tuple[str, ...] = ()

    @cached_property
    def movements(self) -> Mapping[MovementKey, TurningMovement]:
        return {movement.key: movement for junction in self.junctions.values() for movement in junction.movements}
