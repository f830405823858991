"""The scenario's own vehicle types, for the vehicles that are made from counts."""

from __future__ import annotations

import xml.etree.ElementTree as ET
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from sumo_lwre.inputs.departures import VEHICLES, Departures
from sumo_lwre.inputs.faults import Faults, quoted
from sumo_lwre.inputs.reader import Node, Reader
from sumo_lwre.inputs.routing import CAR, Vehicle
from sumo_lwre.inputs.turns import open_turns
from sumo_lwre.inputs.values import parse_number
from sumo_lwre.inputs.vehicle_types import class_name
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.roads import Roads

DEFAULT_TYPE = "DEFAULT_VEHTYPE"
MOST_NAMED = 8
# A count that tells no classes apart is one of these.
MOTOR_CLASSES = frozenset(
    {CAR, "private", "taxi", "hov", "evehicle", "vip", "emergency", "authority", "army", "custom1", "custom2"}
    | {"delivery", "truck", "trailer", "bus", "coach", "motorcycle", "moped"}
)


@dataclass(frozen=True)
class FleetType:
    """A vehicle type with its `weight` in the fleet. Its `definition` is a vType, or empty for SUMO's default car."""

    name: str
    vehicle_class: str
    weight: float
    definition: str

    @property
    def id(self) -> str:
        """The id of its copy among the made vehicles, which cannot clash with a file that is loaded too."""
        return f"fleet_{self.name}" if self.definition else ""


@dataclass(frozen=True)
class Fleet:
    """The scenario's vehicle types. With `mixes_classes`, their weights also tell the share of each class."""

    types: tuple[FleetType, ...] = ()
    mixes_classes: bool = False

    def dress(self, vehicles: Sequence[Vehicle], roads: Roads, random: np.random.Generator) -> list[Vehicle]:
        """Give each vehicle a type, drawn from those of its class that may drive its route."""
        counted = {vehicle.vehicle_class for vehicle in vehicles}
        turns = {name: open_turns(roads, name) for name in {own.vehicle_class for own in self.types}}
        alike = defaultdict(list)
        for number, vehicle in enumerate(vehicles):
            alike[vehicle.vehicle_class, vehicle.route].append(number)
        dressed = list(vehicles)
        for (vehicle_class, route), numbers in alike.items():
            suited = self._standing_for(vehicle_class, counted)
            allowed = [own for own in suited if all(turn in turns[own.vehicle_class] for turn in pairwise(route))]
            for number, own in zip(numbers, _drawn(allowed, len(numbers), random), strict=False):
                dressed[number] = vehicles[number]._replace(type_id=own.id)
        return dressed

    def note(self, vehicles: Sequence[Vehicle]) -> str:
        """Say which types the dressed vehicles have, unless the scenario has none of its own."""
        if not any(own.definition for own in self.types):
            return ""
        names = {own.id: quoted(own.name) for own in self.types if own.definition}
        numbers: dict[str, int] = defaultdict(int)
        for vehicle in vehicles:
            numbers[names.get(vehicle.type_id, f"SUMO's default for {vehicle.vehicle_class}")] += 1
        ranked = sorted(numbers, key=lambda name: -numbers[name])
        shares = ", ".join(f"{numbers[name] / len(vehicles):.0%} {name}" for name in ranked[:MOST_NAMED])
        more = f", and {len(ranked) - MOST_NAMED} more" if len(ranked) > MOST_NAMED else ""
        return f"the counted vehicles take the scenario's types where those suit their class: {shares}{more}"

    def _standing_for(self, vehicle_class: str, counted: set[str]) -> list[FleetType]:
        unclassified = vehicle_class == CAR and counted & MOTOR_CLASSES == {CAR}
        classes = MOTOR_CLASSES if unclassified and self.mixes_classes else {vehicle_class}
        return [own for own in self.types if own.vehicle_class in classes]


def _drawn(types: Sequence[FleetType], count: int, random: np.random.Generator) -> list[FleetType]:
    """Draw by systematic sampling, so that a rare and dirty type is neither missed nor doubled by chance."""
    if not types:
        return []
    bounds = np.cumsum([own.weight for own in types])
    marks = (np.arange(count) + random.random()) * bounds[-1] / count
    chosen = np.minimum(np.searchsorted(bounds, marks, side="right"), len(types) - 1)
    return [types[index] for index in random.permutation(chosen)]


def read_fleet(loaded: Iterable[Path], replaced: Iterable[Path], faults: Faults) -> Fleet:
    """Return the mix of types in the route files that the counts have `replaced`.

    If there were none, it is that of the distributions, or else the types, that the `loaded` files leave unused.
    """
    found = _TypesFound()
    try:
        for path in replaced:
            found.read(path, found.replaced_vehicles)
        for path in loaded:
            found.read(path, found.loaded_vehicles)
        return found.fleet()
    except InputError as error:
        faults.note(f"the counted vehicles get SUMO's default types, as the scenario's cannot be read: {error}")
        return Fleet()


class _TypesFound:
    """The types and distributions in some files, and the number of vehicles that name each."""

    def __init__(self) -> None:
        self.replaced_vehicles: dict[str, float] = defaultdict(float)
        self.loaded_vehicles: dict[str, float] = defaultdict(float)
        self._types: dict[str, ET.Element] = {}
        self._distributions: dict[str, dict[str, float | None]] = {}

    def read(self, path: Path, vehicles: dict[str, float]) -> None:
        within_types: dict[Node | None, ET.Element] = {}
        for node in Reader().nodes(path):
            if node.tag == "vType":
                within_types[node] = self._types[node.require("id")] = ET.Element("vType", dict(node.attributes))
                if node.parent and node.parent.tag == "vTypeDistribution":
                    self._distributions[node.parent.get("id")][node.get("id")] = None
            elif node.parent in within_types:
                within_types[node] = ET.SubElement(within_types[node.parent], node.tag, dict(node.attributes))
            elif node.tag == "vTypeDistribution":
                given = [_probability(text) for text in node.get("probabilities").split()]
                names = node.get("vTypes").split()
                self._distributions[node.require("id")] = dict.fromkeys(names) | dict(zip(names, given, strict=False))
            elif node.tag in VEHICLES and not (node.parent and node.parent.tag == "calibrator"):
                departures = Departures(begin=0.0, end=None)
                departures.take(node, sorted_in=None)
                vehicles[node.get("type") or DEFAULT_TYPE] += departures.vehicles

    def fleet(self) -> Fleet:
        in_use = {name for used in self.loaded_vehicles for name in (used, *self._shares(used))}
        uses = self.replaced_vehicles or {name: 1.0 for name in self._distributions if name not in in_use}
        weights: dict[str, float] = defaultdict(float)
        for name, vehicles in uses.items():
            for member, share in self._shares(name).items():
                weights[member] += vehicles * share
        if not uses:
            weights |= {name: self._own_probability(name) for name in self._types if name not in in_use}
        known = [name for name, weight in weights.items() if weight > 0 and name in self._types.keys() | {DEFAULT_TYPE}]
        return Fleet(tuple(self._copy(name, weights[name]) for name in known), mixes_classes=bool(uses))

    def _own_probability(self, name: str) -> float:
        return _probability(self._types[name].get("probability", "1")) if name in self._types else 1.0

    def _shares(self, name: str, within: tuple[str, ...] = ()) -> dict[str, float]:
        """Return the share of each type in a distribution, which may name others. A type is all of itself."""
        if name not in self._distributions or name in within:
            return {name: 1.0}
        members = self._distributions[name]
        weights = {own: self._own_probability(own) if given is None else given for own, given in members.items()}
        total = sum(weights.values()) or 1.0
        shares: dict[str, float] = defaultdict(float)
        for member, weight in weights.items():
            for own, share in self._shares(member, (*within, name)).items():
                shares[own] += share * weight / total
        return shares

    def _copy(self, name: str, weight: float) -> FleetType:
        if name not in self._types:
            return FleetType(name, CAR, weight, "")
        lineage = [self._types[name]]
        while (base := self._types.get(lineage[0].get("refId", ""))) is not None and base not in lineage:
            lineage.insert(0, base)
        copy = ET.Element("vType")
        for element in lineage:
            copy.attrib |= element.attrib
            copy.extend(element)
        copy.attrib = {key: value for key, value in copy.attrib.items() if key not in ("refId", "probability")}
        copy.set("id", f"fleet_{name}")
        return FleetType(name, class_name(copy.get("vClass", CAR)), weight, ET.tostring(copy, encoding="unicode"))


def _probability(text: str) -> float:
    try:
        return max(0.0, parse_number(text))
    except ValueError:
        raise InputError(f"a type's probability is {quoted(text)}, which is not a number") from None
