"""Vehicle types, with the defaults that SUMO gives each vehicle class."""

from __future__ import annotations

import re
from dataclasses import replace

from sumolib.net.lane import SUMO_VEHICLE_CLASSES

from sumo_lwre.inputs.faults import closest, quoted
from sumo_lwre.inputs.reader import Node
from sumo_lwre.inputs.values import parse_number
from sumo_lwre.model.roads import VehicleType

_RENAMED = {
    "public_emergency": "emergency",
    "public_authority": "authority",
    "public_army": "army",
    "public_transport": "bus",
    "transport": "truck",
    "lightrail": "tram",
    "cityrail": "rail_urban",
    "rail_slow": "rail",
}
VEHICLE_CLASSES: frozenset[str] = frozenset(SUMO_VEHICLE_CLASSES - _RENAMED.keys())

# length, min_gap, accel, sigma, max_speed (the lower of maxSpeed and desiredMaxSpeed)
_CLASS_DEFAULTS = {
    "aircraft": (72.7, 2.5, 2.6, 0.5, 55.56),
    "bicycle": (1.6, 0.5, 1.2, 0.5, 13.89),
    "bus": (12.0, 2.5, 1.2, 0.5, 27.78),
    "coach": (14.0, 2.5, 2.0, 0.5, 27.78),
    "container": (6.096, 2.5, 2.6, 0.5, 55.56),
    "delivery": (6.5, 2.5, 2.6, 0.5, 55.56),
    "drone": (0.5, 2.5, 2.6, 0.5, 55.56),
    "emergency": (6.5, 2.5, 2.6, 0.5, 55.56),
    "moped": (2.1, 2.5, 1.1, 0.5, 16.67),
    "motorcycle": (2.2, 2.5, 6.0, 0.5, 55.56),
    "pedestrian": (0.215, 0.25, 1.5, 0.5, 10.44),
    "rail": (135.0, 5.0, 0.25, 0.0, 44.44),
    "rail_electric": (200.0, 5.0, 0.5, 0.0, 61.11),
    "rail_fast": (200.0, 5.0, 0.5, 0.0, 91.67),
    "rail_urban": (109.5, 5.0, 1.0, 0.0, 27.78),
    "scooter": (1.2, 0.5, 1.2, 0.5, 6.94),
    "ship": (17.0, 2.5, 0.1, 0.0, 4.12),
    "subway": (109.5, 5.0, 2.6, 0.5, 27.78),
    "trailer": (16.5, 2.5, 1.1, 0.5, 36.11),
    "tram": (22.0, 2.5, 1.0, 0.0, 22.22),
    "truck": (7.1, 2.5, 1.3, 0.5, 36.11),
    "wheelchair": (1.2, 0.5, 1.5, 0.5, 8.33),
}
_DESIRED_SPEEDS = {"bicycle": 5.56, "scooter": 5.56, "pedestrian": 1.39, "wheelchair": 1.39}
_BUILT_IN = {
    "DEFAULT_VEHTYPE": "passenger",
    "DEFAULT_BIKETYPE": "bicycle",
    "DEFAULT_TAXITYPE": "taxi",
    "DEFAULT_RAILTYPE": "rail",
    "DEFAULT_PEDTYPE": "pedestrian",
    "DEFAULT_CONTAINERTYPE": "container",
}


def class_name(name: str) -> str:
    """Today's name of a vehicle class."""
    return _RENAMED.get(name, name)


def _class_default(vehicle_class: str) -> VehicleType:
    if vehicle_class not in _CLASS_DEFAULTS:
        return VehicleType(vehicle_class)
    length, min_gap, accel, sigma, max_speed = _CLASS_DEFAULTS[vehicle_class]
    speed = _DESIRED_SPEEDS.get(vehicle_class, max_speed)
    return VehicleType(vehicle_class, length, min_gap, accel, sigma=sigma, max_speed=speed)


class VehicleTypes:
    """The types and distributions read so far. `members` has the types that each id may stand for."""

    def __init__(self) -> None:
        self.types = {name: _class_default(vehicle_class) for name, vehicle_class in _BUILT_IN.items()}
        self.members = {name: [name] for name in self.types}
        self._replaceable = set(_BUILT_IN)

    def take(self, node: Node) -> None:
        parent = node.parent or node
        if node.tag == "vType":
            name = self._define(node)
            self.members[name], self.types[name] = [name], VehicleType()
            if parent.tag == "vTypeDistribution":
                self.members.setdefault(parent.get("id"), []).append(name)
            self.types[name] = self._vehicle_type(node)
        elif node.tag == "vTypeDistribution":
            members = self.members[self._define(node)] = []
            members += {member for name in node.get("vTypes").split() for member in self._resolve(node, name)}
        elif node.tag.startswith("carFollowing-") and parent.tag == "vType" and parent.get("id") in self.types:
            self.types[parent.get("id")] = _with_following(node, self.types[parent.get("id")])

    def _resolve(self, node: Node, name: str) -> list[str]:
        if name not in self.members:
            raise node.fault(f"has type {quoted(name)}, which is not defined before it{closest(name, self.members)}")
        return self.members[name]

    def _define(self, node: Node) -> str:
        name = node.require("id")
        if name in self.members and name not in self._replaceable:
            raise node.fault("is defined twice")
        self._replaceable.discard(name)
        return name

    def _vehicle_type(self, node: Node) -> VehicleType:
        vehicle_class = class_name(node.get("vClass") or "passenger")
        if vehicle_class not in VEHICLE_CLASSES and vehicle_class != "ignoring":
            raise node.fault(f"has the unknown vClass {quoted(vehicle_class)}{closest(vehicle_class, VEHICLE_CLASSES)}")
        base = _class_default(vehicle_class)
        if node.get("refId") in self.types and not node.get("vClass"):
            base = self.types[node.get("refId")]
        # A slow class's desired speed follows a given maxSpeed, and the other way round.
        speeds = [_positive(node, name, 0.0) for name in ("maxSpeed", "desiredMaxSpeed") if name in node.attributes]
        if "maxSpeed" not in node.attributes and not (speeds and vehicle_class in _DESIRED_SPEEDS):
            speeds.append(base.max_speed)
        return replace(
            _with_following(node, base),
            length=_positive(node, "length", base.length),
            min_gap=_positive(node, "minGap", base.min_gap, or_zero=True),
            max_speed=min(speeds),
            speed_factor=_mean_speed_factor(node, base.speed_factor),
            emission_class=node.get("emissionClass", base.emission_class),
        )


def _positive(node: Node, name: str, default: float, *, or_zero: bool = False) -> float:
    value = node.number(name, default)
    if value < 0 or (value == 0 and not or_zero):
        raise node.fault(f"has {name}={value:g}, which must be {'0 or more' if or_zero else 'above 0'}")
    return value


def _with_following(node: Node, base: VehicleType) -> VehicleType:
    return replace(
        base,
        accel=_positive(node, "accel", base.accel),
        tau=_positive(node, "tau", base.tau),
        sigma=_positive(node, "sigma", base.sigma, or_zero=True),
    )


def _mean_speed_factor(node: Node, default: float) -> float:
    distribution = re.fullmatch(r"\s*normc?\((.*)\)\s*", node.get("speedFactor"))
    if not distribution:
        return _positive(node, "speedFactor", default)
    try:
        mean, *rest = map(parse_number, distribution[1].split(","))
    except ValueError:
        raise node.fault(f"has speedFactor={quoted(node.get('speedFactor'))}, which is not a distribution") from None
    return min(max(mean, rest[1]), rest[2]) if len(rest) == 3 else mean
