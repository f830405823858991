"""Signal programs as the files define them, and which of them SUMO runs."""

from __future__ import annotations

import math
from collections.abc import Set
from dataclasses import dataclass, field

from lxml import etree

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.faults import closest, quoted
from sumo_lwre.inputs.reader import Node
from sumo_lwre.inputs.values import is_true, parse_time
from sumo_lwre.model.controllers.written import WrittenPhase, WrittenProgram

_LETTERS = frozenset("rgGyYusoO")


@dataclass
class Logic:
    """One `tlLogic`. `children` are all the elements inside it, phases too. A later one may have `amended` it."""

    node: Node
    offset: str
    phases: list[Node] = field(default_factory=list)
    children: list[Node] = field(default_factory=list)
    amended: bool = False

    @property
    def program_id(self) -> str:
        return self.node.get("programID", "<unknown>")

    @property
    def kind(self) -> str:
        return "off" if self.program_id == "off" else self.node.get("type", "static")

    def written(self, begin: float) -> WrittenProgram:
        """Return the program as plain data, for a simulation that starts at `begin`."""
        parameters, conditions = self._values("param", "key"), self._values("condition", "id")
        return WrittenProgram(
            kind=self.kind,
            program_id=self.program_id,
            offset=self.offset_at(begin),
            phases=tuple(map(_written_phase, self.phases)),
            parameters=parameters,
            times={key: seconds for key, text in parameters.items() if (seconds := _constant(text)) is not None},
            flags={key for key, text in parameters.items() if is_true(text)},
            conditions={name: _constant(text) for name, text in conditions.items() if text},
            has_logic=any(child.tag not in ("phase", "param") for child in self.children),
            amended=self.amended,
            xml=self.xml(),
        )

    def _values(self, tag: str, key: str) -> dict[str, str]:
        return {child.get(key): child.get("value") for child in self.children if child.tag == tag}

    def offset_at(self, begin: float) -> float:
        return begin if self.offset == "begin" else parse_time(self.offset)

    def xml(self) -> str:
        root = etree.Element("tlLogic", {**self.node.attributes, "offset": self.offset})
        elements: dict[Node | None, etree._Element] = {}
        for child in self.children:
            elements[child] = etree.SubElement(elements.get(child.parent, root), child.tag, dict(child.attributes))
        return etree.tostring(root, encoding="unicode")


@dataclass
class Schedule:
    """A WAUT: the program to start with, and (time, program) switches that repeat every `period` seconds."""

    node: Node
    period: float
    switches: list[tuple[float, str]] = field(default_factory=list)

    def add(self, time: float, program: str) -> None:
        when = self.node.time("refTime", 0.0) + time
        self.switches.append((when % self.period if self.period > 0 else when, program))

    def _following(self, begin: float) -> int | None:
        """The first switch that SUMO makes. One that begins after the first period's last switch makes none."""
        ahead = [(when, n) for n, (when, _) in enumerate(self.switches) if when >= begin]
        return min(ahead)[1] if ahead else None

    def program_at(self, begin: float) -> str:
        """The program with which a simulation begins at this time."""
        following = self._following(begin)
        passed = self.switches[:following] + [switch for switch in self.switches if switch[0] == begin]
        return passed[-1][1] if passed else self.node.get("startProg")

    def switches_within(self, begin: float, end: float | None) -> list[tuple[float, str]]:
        if self._following(begin) is None:
            return []
        return self.switches_between(begin, begin + limits.WINDOW if end is None else end)

    def switches_between(self, begin: float, end: float) -> list[tuple[float, str]]:
        """Return the switches in this span of time, wherever the simulation starts."""
        rounds = min(math.ceil(end / self.period), limits.SWITCHES) if self.period > 0 else 1
        every = ((when + n * self.period, program) for n in range(rounds) for when, program in self.switches)
        return sorted((switch for switch in every if begin <= switch[0] < end), key=lambda switch: switch[0])


class Logics:
    """Collects programs and WAUTs in the order in which SUMO loads them.

    The times at which `untimely` signals switch are not known: they have several WAUTs, or wait for a switching point.
    """

    def __init__(self) -> None:
        self.programs: dict[str, dict[str, Logic]] = {}
        self.schedules: dict[str, Schedule] = {}
        self.untimely: set[str] = set()
        self._wauts: dict[str, Schedule] = {}
        self._loaded_last: dict[str, Logic | Schedule] = {}
        self._open: tuple[Node, Logic] | None = None

    def running(self, signal: str, begin: float) -> Logic:
        last = self._loaded_last[signal]
        if isinstance(last, Logic):
            return last
        return self.programs[signal].get(last.program_at(begin)) or next(reversed(self.programs[signal].values()))

    def forget_bare(self, rail_signals: Set[str]) -> None:
        """Drop the entries that only set parameters of rail signals."""
        for signal in rail_signals & self.programs.keys():
            if not any(logic.phases for logic in self.programs[signal].values()):
                del self.programs[signal]

    def take(self, node: Node) -> None:
        if node.tag == "tlLogic":
            self._logic(node)
        elif self._open and node.parent and self._open[0] in (node.parent, node.parent.parent):
            self._child(node, *self._open)
        elif node.tag == "WAUT":
            self._wauts[node.require("id")] = Schedule(node, node.time("period", 0.0))
        elif node.tag == "wautSwitch" and node.parent and (waut := self._wauts.get(node.parent.get("id"))):
            waut.add(node.time("time"), node.require("to"))
        elif node.tag == "wautJunction":
            self._attach(node)

    def _logic(self, node: Node) -> None:
        self._open = None
        signal, logic = node.require("id"), Logic(node, node.get("offset", "0"))
        if logic.offset != "begin":
            node.time("offset", 0.0)
        programs = self.programs.setdefault(signal, {})
        if logic.program_id in programs:  # it sets the offset, to 0 by default, and parameters, but starts nothing
            logic = programs[logic.program_id]
            logic.offset, logic.amended = node.get("offset", "0"), True
        else:
            programs[logic.program_id] = self._loaded_last[signal] = logic
        self._open = (node, logic)

    def _child(self, node: Node, opening: Node, logic: Logic) -> None:
        if len(logic.children) >= limits.PROGRAM_ELEMENTS:
            raise opening.fault(f"has more than the limit of {limits.PROGRAM_ELEMENTS:,} elements")
        if node.tag == "phase":
            if opening is not logic.node:
                raise opening.fault(f"repeats programID {quoted(logic.program_id)} of {logic.node.place}")
            logic.phases.append(node)
            _check_phase(node, logic.phases[0])
        logic.children.append(node)

    def _attach(self, node: Node) -> None:
        signal, name = node.require("junctionID"), node.require("wautID")
        if name not in self._wauts:
            raise node.fault(f"names WAUT {quoted(name)}, which is not defined before it{closest(name, self._wauts)}")
        if signal not in self.programs:
            raise node.fault(f"names signal {quoted(signal)}, which has no program{closest(signal, self.programs)}")
        waut = self._wauts[name]
        for program in (waut.node.get("startProg"), *(to for _, to in waut.switches)):
            if program not in self.programs[signal] and program != "off":
                raise waut.node.fault(f"switches to program {quoted(program)}, which signal {quoted(signal)} lacks")
        if signal in self.schedules or node.get("procedure") in ("GSP", "Stretch"):
            self.untimely.add(signal)
        self.schedules[signal] = self._loaded_last[signal] = waut


def next_phases(phase: Node) -> tuple[int, ...]:
    try:
        return tuple(int(index) for index in phase.get("next").split())
    except ValueError:
        raise phase.fault(f"has next={quoted(phase.get('next'))}, which is not a list of phase numbers") from None


def _written_phase(node: Node) -> WrittenPhase:
    def seconds(name: str) -> float | None:
        value = _constant(node.get(name))
        return None if value is None or value < 0 else value

    return WrittenPhase(
        node.get("state"),
        node.time("duration"),
        min_dur=seconds("minDur"),
        max_dur=seconds("maxDur"),
        earliest_end=seconds("earliestEnd"),
        latest_end=seconds("latestEnd"),
        next=next_phases(node),
        has_target=bool(node.get("earlyTarget") or node.get("finalTarget")),
        name=node.get("name"),
        yellow=seconds("yellow"),
        red=seconds("red"),
        passage=seconds("vehext"),
    )


def _constant(text: str) -> float | None:
    """Return the seconds that a text gives, unless SUMO has to work them out while it runs."""
    try:
        return parse_time(text)
    except ValueError:
        return None


def _check_phase(phase: Node, first: Node) -> None:
    state = phase.require("state")
    if unknown := set(state) - _LETTERS:
        raise phase.fault(f"has the letter {quoted(min(unknown))} in its state, which is not a signal colour")
    if len(state) != len(first.get("state")):
        raise phase.fault(f"has a state of {len(state)} letters, but the first phase has {len(first.get('state'))}")
    if not 0.001 <= phase.time("duration") <= limits.LATEST_TIME:
        raise phase.fault(f"has duration={quoted(phase.get('duration'))}, which must be above 0 and under a year")
    for name in ("minDur", "maxDur", "yellow", "red", "vehext"):
        phase.time(name, 0.0)
