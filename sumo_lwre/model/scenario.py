"""The user's scenario, read and checked: all that is needed to start SUMO on it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from sumo_lwre.model.circles import in_circles
from sumo_lwre.model.controllers.guessed import guessed_signals
from sumo_lwre.model.emission_fleet import EmissionFleet
from sumo_lwre.model.names import Names
from sumo_lwre.model.roads import Roads, VehicleType
from sumo_lwre.model.signals import Signal

if TYPE_CHECKING:  # it would bring numpy into `--help`
    from sumo_lwre.model.counts import Counts

NOT_COUNTED = "it has no counts"


class Day(NamedTuple):
    """The `routes` of one counted date, which take the place of those that were made for the mean of all."""

    date: str
    routes: Path


@dataclass(frozen=True, eq=False)
class Scenario:
    """Paths are absolute.

    `options` are the configuration's other options that affect the simulation, by long name.
    `made_routes` are those of the `routes` that were made in the output folder, from counts or at random.
    `other_files` are further files that SUMO reads, such as includes.
    Our runs start `warm_up` seconds before `begin`, with traffic that fills the streets and is not counted.
    `lead_in` is the seconds that plain SUMO would run before `begin`, those of the warm-up among them.
    Without an `end`, SUMO runs until the last vehicle arrives.
    `signals` are all that have a program, those left alone too.
    `program_id` is a program id that no signal uses. `notes` are for the user to read.
    `seed` is the configuration's. `device_switches` are the keys of parameters that may hide vehicles from outputs.
    A demand that was made from `counts` on several dates has single `days`, on which plans are checked.
    `omissions` are those of the notes that tell of counted vehicles which the demand lacks.
    The traffic is `growth` times what the files and the counts have.
    Runs with emissions also measure the `local_pollutants`, which are counted within circles.
    With a `fleet`, the files are copies in which the vehicles have its emission classes.
    """

    net: Path
    routes: tuple[Path, ...]
    additional: tuple[Path, ...]
    begin: float
    end: float | None
    last_departure: float
    vehicles: int
    roads: Roads
    signals: tuple[Signal, ...]
    vehicle_types: Mapping[str, VehicleType]
    config: Path | None = None
    step_length: float = 1.0
    options: Mapping[str, str] = field(default_factory=dict)
    other_files: tuple[Path, ...] = ()
    program_id: str = "lwre"
    lead_in: float = 0.0
    made_routes: tuple[Path, ...] = ()
    synthetic_demand: bool = False
    notes: tuple[str, ...] = ()
    seed: int | None = None
    device_switches: tuple[str, ...] = ()
    has_persons: bool = False
    counts: Counts | None = None
    days: tuple[Day, ...] = ()
    warm_up: float = 0.0
    omissions: tuple[str, ...] = ()
    growth: float = 1.0
    local_pollutants: tuple[str, ...] = ()
    fleet: EmissionFleet | None = None

    def measuring(self, *pollutants: str) -> Scenario:
        """Return the scenario whose runs measure these pollutants, which matters for those within circles."""
        local = tuple(in_circles([*self.local_pollutants, *pollutants]))
        return self if local == self.local_pollutants else replace(self, local_pollutants=local)

    @property
    def start(self) -> float:
        """The time at which our runs start."""
        return self.begin - self.warm_up

    @cached_property
    def names(self) -> Names:
        return Names(self.roads)

    @cached_property
    def guessed(self) -> tuple[str, ...]:
        """The signals whose own programs are recognisably netconvert's guesses."""
        return guessed_signals(self.roads, self.signals)

    @property
    def own_word(self) -> str:
        """The adjective for the own programs. They are "existing" only if none of them is a guess."""
        if not self.guessed:
            return "existing"
        return "guessed" if len(self.guessed) == len(self.signals) else "given"

    @cached_property
    def uncounted(self) -> frozenset[str]:
        """The signals at which no turn was counted, if the demand comes from counts."""
        if self.counts is None:
            return frozenset()
        turns = {pair for turn in self.counts.turns for pair in pairwise(turn)}
        counted = {way.signal for way in self.roads.connections if (way.from_edge, way.to_edge) in turns}
        return frozenset(signal.id for signal in self.signals) - counted
