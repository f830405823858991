"""Write an actuated timing as SUMO's program: the user's own with new times, or a static one with detectors added."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from lxml import etree

from sumo_lwre.model.actuation import Actuation, BusDetector, Zones
from sumo_lwre.model.controllers.actuated.detection import holding_lanes
from sumo_lwre.model.controllers.actuated.skipping import Skip, skips
from sumo_lwre.model.controllers.priority.detectors import buses_near, detector_elements
from sumo_lwre.model.plan import Timing
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signal_groups import LaneKey
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.sumo_xml import seconds_text, set_parameters

CALL_SECONDS = 5.0  # from the stop line, within which a vehicle asks for green
BUS_WORTH = 20  # vehicles, where buses and trams have priority
ZONE_SPEED, BICYCLE_SPEED = 14.0, 5.0  # m/s at most, for the length of a zone


def actuated_elements(scenario: Scenario, signal: Signal, timing: Timing, control: Actuation) -> list[etree._Element]:
    """Return the detectors that the plan adds, and then the program."""
    nominal = timing.blocks[0]
    if signal.kind == "static" or control.zones:
        program = etree.Element("tlLogic", id=signal.id, type="actuated")
        phases = [etree.SubElement(program, "phase", duration="", state=state) for state in signal.states]
    else:
        program = etree.fromstring(signal.xml)
        phases = [program.findall("phase")[number] for number in signal.phase_numbers]
    program.set("programID", scenario.program_id)
    for p, phase in enumerate(phases):
        least, most = control.least[p], control.most[p]
        if p in signal.extended or not signal.custom_logic:
            phase.set("duration", seconds_text(min(max(nominal.durations[p], least), most)))
        if p in signal.extended or ("minDur" in phase.attrib and not signal.custom_logic):
            phase.attrib.update({"minDur": seconds_text(least), "maxDur": seconds_text(most)})
    gaps = {"max-gap": control.gap, "jam-threshold": control.jam}
    set_parameters(program, {key: seconds_text(seconds) for key, seconds in gaps.items() if seconds})
    if not signal.custom_logic:
        program.set("offset", seconds_text(timing.start % nominal.cycle))
        _coordinate(program, phases, signal, nominal.durations, control.coordinated)
    buses = timing.priority.detectors if timing.priority else ()
    zones = list(_add_zones(scenario, signal, phases, control, control.zones, buses)) if control.zones else []
    return [*zones, *detector_elements(scenario, signal, buses), program]


def _coordinate(
    program: etree._Element, phases: Sequence[etree._Element], signal: Signal, row: Sequence[float], main: int | None
) -> None:
    for phase in phases:
        phase.attrib.pop("earliestEnd", "")
        phase.attrib.pop("latestEnd", "")
    if main is None:
        set_parameters(program, {"coordinated": None, "cycleTime": None})
        return
    set_parameters(program, {"coordinated": "true", "cycleTime": seconds_text(sum(row))})
    ends = force_offs(signal, row, main)
    # With equal ends, or an earliest one alone, SUMO may serve the phase twice in a cycle.
    phases[main].set("earliestEnd", seconds_text(ends[main] - 1))
    for p, end in ends.items():
        phases[p].set("latestEnd", seconds_text(end))


def force_offs(signal: Signal, row: Sequence[float], main: int) -> dict[int, float]:
    """Return, by phase, the time of the cycle at which it is forced off when `main` is coordinated.

    A green that may start before the cycle's zero would count its force-off as passed. Its maximum ends it instead.
    """
    ends = list(accumulate(row))
    return {p: ends[p] for p in signal.extended if p >= main or main == signal.extended[-1]}


def _add_skip(phases: Sequence[etree._Element], way: Skip, ends: str, nobody_waits: str) -> None:
    """Append the way's phases to the program. SUMO takes the first of a phase's `next` whose condition holds."""
    program = phases[0].getparent()
    assert program is not None
    first = len(program.findall("phase"))
    change = [etree.SubElement(program, "phase", duration=seconds_text(p.duration), state=p.state) for p in way.change]
    change[0].attrib.update({"earlyTarget": f"( {ends} ) and ( {nobody_waits} )", "finalTarget": nobody_waits})
    change[-1].set("next", str(way.after))
    phases[way.before].set("next", f"{first} {(way.before + 1) % len(phases)}")
    if "next" not in phases[-1].attrib:
        phases[-1].set("next", "0")


def _add_zones(
    scenario: Scenario,
    signal: Signal,
    phases: Sequence[etree._Element],
    control: Actuation,
    zones: Zones,
    buses: Sequence[BusDetector],
) -> Iterator[etree._Element]:
    """Give each green its rule for ending, and yield the detectors that the rules read."""
    lanes = signal.groups.lanes
    # Numbered, since a condition cannot hold every character that an id may.
    prefix = f"{scenario.program_id}_{[other.id for other in scenario.signals].index(signal.id)}"
    names, used = {lane: f"{prefix}_{n}" for n, lane in enumerate(lanes)}, {}

    def vehicles(chosen: Iterable[LaneKey], purpose: str, seconds: float) -> str:
        own = {f"{names[lane]}_{purpose}": (lane, seconds) for lane in chosen}
        used.update(own)
        return f"( {' + '.join(f'a:{name}' for name in own) or '0'} )"

    ways = {way.before: way for way in skips(signal, control.skips)}
    for p, holding in holding_lanes(signal).items():
        if p in signal.extended and p != control.coordinated:
            stopped = (lane for lane, links in lanes.items() if any(signal.states[p][n] not in "Gg" for n in links))
            hold, call = vehicles(holding, "hold", zones.seconds), vehicles(stopped, "call", CALL_SECONDS)
            if buses:
                near = buses_near(scenario, signal, buses, p)
                hold, call = (
                    f"( {hold} + ( {BUS_WORTH} * {near.lose} ) )",
                    f"( {call} + ( {BUS_WORTH} * {near.wait} ) )",
                )
            rule = f"( {hold} * {zones.outnumbered:g} ) {'<' if p in zones.rests else '<='} {call}"
            phases[(p + 1) % len(phases)].set("earlyTarget", rule)
            if p in ways:
                _add_skip(phases, ways[p], rule, f"{vehicles(ways[p].lanes, 'call', CALL_SECONDS)} = 0")
    for name, ((edge_id, index), seconds) in used.items():
        edge = scenario.roads.edges[edge_id]
        lane = edge.lanes[index]
        speed = min(lane.speed, BICYCLE_SPEED if lane.allowed <= {"bicycle", "pedestrian"} else ZONE_SPEED)
        place = {"lane": f"{edge_id}_{index}", "endPos": "-0.1", "length": f"{max(seconds * speed, 8):.1f}"}
        yield etree.Element("laneAreaDetector", {"id": name, **place, "friendlyPos": "true", "file": "NUL"})
