"""When vehicles depart, counted as SUMO will make them, without expanding any flow."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from pathlib import Path

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.faults import LimitError, quoted
from sumo_lwre.inputs.reader import Node
from sumo_lwre.inputs.values import parse_number, seconds_text

VEHICLES = ("vehicle", "trip", "flow")
TRAVELLERS = ("person", "personFlow", "container", "containerFlow")
RATES = ("period", "vehsPerHour", "perHour", "personsPerHour", "containersPerHour", "probability")
TRIGGERS = ("triggered", "containerTriggered", "split")
_UNTIMED = ("begin", "now", *TRIGGERS)
_DAY = 86_400.0


@dataclass
class Departures:
    """Counts what departs from `begin` until `end`.

    `last` is the last vehicle's time in that window; `earliest` and `latest` are those of all vehicles.
    `active` is the span in which anything departs in the window, persons too.
    SUMO drops the `unsorted` vehicles; the `endless` flows run for a day.
    `warming` vehicles depart in the `warm_up` seconds before `begin`, and `early` ones before that. Traffic that
    comes `from_the_start` has no time of its own, and begins with the run.
    """

    begin: float
    end: float | None
    scale: float = 1.0
    warm_up: float = 0.0
    vehicles: float = 0.0
    travellers: float = 0.0
    early: float = 0.0
    warming: float = 0.0
    from_the_start: bool = False
    last: float = -math.inf
    earliest: float = math.inf
    latest: float = -math.inf
    active: tuple[float, float] = (math.inf, -math.inf)
    unsorted: list[str] = field(default_factory=list)
    endless: list[str] = field(default_factory=list)
    _reached: dict[Path, float] = field(default_factory=dict)

    @property
    def defined(self) -> bool:
        """Whether there is any vehicle, in the window or not."""
        return self.earliest <= self.latest

    def take(self, node: Node, *, sorted_in: Path | None, drives: bool = False) -> bool:
        """Count a vehicle, person or flow, and say whether it departs in the window or its warm-up.

        `sorted_in` is the route file, if SUMO needs it sorted. A person who `drives` counts as a vehicle.
        """
        first, gap, count = self._flow(node) if node.tag.lower().endswith("flow") else (self._depart(node), 0.0, 1.0)
        start, timed = self.begin - self.warm_up, node.get("depart") or node.get("begin")
        self.from_the_start |= timed in ("", "begin") and not (node.parent and node.parent.tag == "interval")
        if sorted_in and first >= start and timed not in _UNTIMED:
            if first < self._reached.get(sorted_in, 0.0):
                self.unsorted.append(node.place)
                return False
            if not node.get("line"):
                self._reached[sorted_in] = first
        if count <= 0:
            return False
        is_vehicle = drives or node.tag in VEHICLES
        if is_vehicle:
            self.earliest, self.latest = min(self.earliest, first), max(self.latest, first + gap * (count - 1))
        before = self._count_before(self.begin, first, gap, count)
        until = count if self.end is None else self._count_before(self.end, first, gap, count)
        early = self._count_before(start, first, gap, count)
        self.early += early * is_vehicle
        self.warming += (before - early) * is_vehicle
        if until <= before:
            return before > early
        first, last = first + gap * before, first + gap * (until - 1)
        if last > limits.LATEST_TIME:
            raise LimitError(*node.fault(f"departs at {last:g} s, after the limit of a year").faults)
        self.active = (min(self.active[0], first), max(self.active[1], last))
        if is_vehicle:
            self.vehicles, self.last = self.vehicles + (until - before) * self.scale, max(self.last, last)
        else:
            self.travellers += (until - before) * self.scale
        if self.vehicles + self.travellers > limits.VEHICLES:
            total = f"{self.vehicles + self.travellers:,.0f}"
            raise LimitError(*node.fault(f"brings the demand to {total}; the limit is {limits.VEHICLES:,}").faults)
        return True

    def take_calibrated(self, node: Node) -> None:
        """A calibrator's flow: how many vehicles it adds is only known in the run."""
        first, last = max(self.begin, node.time("begin", self.begin)), node.time("end", self.begin)
        last = max(first, last if self.end is None else min(last, self.end))
        self.active, self.last = (min(self.active[0], first), max(self.active[1], last)), max(self.last, last)

    @staticmethod
    def _count_before(time: float, first: float, gap: float, count: float) -> float:
        if time <= first:
            return 0.0
        return count if gap * (count - 1) < time - first else float(math.ceil((time - first) / gap - 1e-9))

    def _depart(self, node: Node, name: str = "depart", default: float | None = None) -> float:
        if node.get(name) in _UNTIMED:
            return self.begin
        if (time := node.time(name, default)) < 0:
            raise node.fault(f"has the negative {name} {seconds_text(time)}")
        return time

    def _flow(self, node: Node) -> tuple[float, float, float]:
        """The first departure, the mean gap, and the number of vehicles."""
        outer = node.parent if node.parent and node.parent.tag == "interval" else None
        first = self._depart(node, "begin", outer.time("begin") if outer else self.begin)
        bounded = "end" in node.attributes or outer is not None
        stop = node.time("end", outer.time("end") if outer else first + _DAY if self.end is None else self.end)
        if bounded and stop < first:
            raise node.fault(f"ends at {seconds_text(stop)}, before it begins at {seconds_text(first)}")
        rates = [name for name in RATES if name in node.attributes]
        number = node.number("number") if "number" in node.attributes else None
        if len(rates) > 1 or (not rates and number is None):
            raise node.fault("needs exactly one of period, vehsPerHour and probability, or a number")
        if number is not None and (number < 0 or number % 1):
            raise node.fault(f"has number={quoted(node.get('number'))}, which must be a whole number, 0 or more")
        if rates and number is not None and "end" in node.attributes:
            raise node.fault(f"has end, number and {rates[0]}; SUMO accepts only two of them")
        if not bounded and self.end is None and not (rates and number is not None):
            self.endless.append(node.get("id"))
        if not rates:
            return first, max(0.0, stop - first) / (number or 1.0), number or 0.0
        gap = _mean_gap(node, rates[0])
        count = float(math.ceil(min(max(0.0, stop - first) / gap, 1e18) - 1e-9))
        return first, gap, count if number is None else min(number, count) if bounded else number


def _mean_gap(node: Node, name: str) -> float:
    if name == "period" and (poisson := re.fullmatch(r"exp\((.*)\)", node.get(name))):
        try:
            value = parse_number(poisson[1])
        except ValueError:
            raise node.fault(f"has period={quoted(node.get(name))}, whose rate is not a number") from None
        seconds = 1.0
    elif name == "period":
        value, seconds = node.time(name), 0.0
    else:
        value, seconds = node.number(name), 1.0 if name == "probability" else 3600.0
    if value < 1e-300 or (name == "probability" and value > 1):
        wanted = "above 0 and at most 1" if name == "probability" else "above 0"
        raise node.fault(f"has {name}={quoted(node.get(name))}, which must be {wanted}")
    return seconds / value if seconds else value
