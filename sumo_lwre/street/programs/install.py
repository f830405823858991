"""Give a network's signals the programs of a street's controllers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from sumo_lwre.inputs.faults import Faults, some
from sumo_lwre.inputs.logics import Logics
from sumo_lwre.inputs.net_file import NetFile, read_net
from sumo_lwre.inputs.reader import Reader
from sumo_lwre.model.controllers.walk_times import DONT_WALK_KEY, WALK_KEY
from sumo_lwre.model.sumo_xml import seconds_text, set_parameters
from sumo_lwre.street.description import Street
from sumo_lwre.street.netconvert import netconvert
from sumo_lwre.street.programs.lights import Lights
from sumo_lwre.street.programs.links import signal_links
from sumo_lwre.street.programs.nema import (
    NotNemaError,
    cannot_be_called,
    lengthened,
    nema_elements,
    nema_rings,
    yield_keeper,
)
from sumo_lwre.street.programs.stages import write_stages
from sumo_lwre.street.timing import TimedPhase

PROGRAM_ID = "street"
NAME_KEY = "controller"  # the parameter with the name that the controller has in the user's records
AT_MAXIMUM = "0"  # netconvert's id, so that the timing with every phase at its longest takes the place of its guess
_AS_STAGES = (
    "run as a row of actuated stages, since SUMO's NEMA controller cannot run {}: no phase is skipped, the rings"
    " move on together, and spare time goes to the coordinated phases"
)


@dataclass(frozen=True)
class Installed:
    """The changed `network`, the programs as the text of an `additional` file, and `notes` on approximations."""

    network: Path
    additional: str
    notes: tuple[str, ...]


def open_network(path: Path) -> NetFile:
    faults = Faults()
    net = read_net(path, Reader(), Logics(), faults)
    faults.check()
    return net


def install_programs(street: Street, network: Path, scratch: Path) -> Installed:
    """Write the programs of all controllers that do not run `as_it_is`. The network must be in `scratch`.

    netconvert works out who gives way to whom from a signal's states, so the network is built again with each timing
    as fixed times. The programs that run, and their detectors, go into the additional file.
    """
    links = signal_links(street, open_network(network))
    fixed, running = etree.Element("tlLogics"), etree.Element("additional")
    remarks: dict[str, list[str]] = defaultdict(list)
    for plan in (plan for plan in street.controllers.values() if not plan.as_it_is):
        if plan.id not in links:
            remarks["control no movement, and are left out"].append(plan.id)
            continue
        lights = Lights(plan, links[plan.id], street.left_hand)
        at_maximum = etree.SubElement(fixed, "tlLogic", id=plan.id, programID=AT_MAXIMUM)
        write_stages(lights, at_maximum, actuated=False)
        _add_walk_times(lights, at_maximum)
        elements, own_remarks = program_elements(lights)
        running.extend(elements)
        for remark in own_remarks:
            remarks[remark].append(plan.id)
    if len(fixed):
        etree.ElementTree(fixed).write(str(scratch / "timed.tll.xml"), encoding="utf-8")
        source = str(network.relative_to(scratch))
        netconvert(["-s", source, "-i", "timed.tll.xml", "--output.street-names", "-o", "timed.net.xml"], scratch)
        network = scratch / "timed.net.xml"
    etree.indent(running, space="    ")
    text = f'<?xml version="1.0" encoding="UTF-8"?>\n{etree.tostring(running, encoding="unicode")}\n'
    return Installed(network, text, tuple(f"the signals {some(ids)} {remark}" for remark, ids in remarks.items()))


def program_elements(lights: Lights) -> tuple[list[etree._Element], list[str]]:
    """Return a controller's detectors and program, and remarks on what that program only approximates."""
    program = etree.Element("tlLogic", id=lights.plan.id, programID=PROGRAM_ID)
    detectors, remarks = list[etree._Element](), list(_remarks(lights))
    if lights.plan.mode == "pretimed":
        write_stages(lights, program, actuated=False)
    else:
        try:
            rings = nema_rings(lights)
        except NotNemaError as lack:
            write_stages(lights, program, actuated=True)
            remarks.append(_AS_STAGES.format(lack))
        else:
            detectors += nema_elements(lights, rings, program)
            if lengthened(lights, rings):
                remarks.append(
                    "have a split so near its minimum that SUMO would skip the phase; it takes a second or two from"
                    " the other phase of its ring"
                )
            if any(phase.recall == "none" and cannot_be_called(lights, phase) for phase in lights.plan.phases):
                remarks.append("have a phase on recall, since SUMO detects neither walkers nor permitted turns")
            if yield_keeper(lights):
                remarks.append("have their busiest minor phase on recall, since SUMO has no single yield point")
    _add_walk_times(lights, program)
    set_parameters(program, {NAME_KEY: lights.plan.name or None})
    return [*detectors, program], remarks


def _add_walk_times(lights: Lights, program: etree._Element) -> None:
    for phase in sorted(lights.plan.phases, key=lambda phase: phase.walking_time):
        for link in lights.walk_links(phase) if phase.walking_time else ():
            times = {WALK_KEY: phase.walk or 0.0, DONT_WALK_KEY: phase.dont_walk or 0.0}
            set_parameters(program, {key.format(link): seconds_text(seconds) for key, seconds in times.items()})


def _remarks(lights: Lights) -> Iterator[str]:
    plan, lanes = lights.plan, [link for link in lights.links if link.lane]
    responds = plan.mode != "pretimed"
    if any(not (link.movement.sign or lights.is_served(link)) for link in lanes):
        yield "have a movement without a phase, which goes after a stop"
    if any(link.is_crossing and not lights.is_served(link) for link in lights.links):
        yield "have a crossing without a phase, which never shows walk"
    if any(phase.min_green > phase.max_green + 1e-6 for phase in plan.phases):
        yield "have a split that is shorter than its minimum green; the split is kept"
    if responds and any(not lights.greens[phase.number] for phase in plan.phases):
        yield "have a phase for no vehicles, as for walkers or trains, which is served in every cycle"
    if responds and _any_calls(plan.phases):
        yield "have walkers' calls: a walk that is called in most cycles is timed in all of them, and any other in none"
    unheld = (link for link in lanes if not set(link.phases) <= set(plan.coordinated))
    if responds and any(link.detector is None and link.movement.protected for link in unheld):
        yield "have lanes without a detector, which are given one at the stop line"


def _any_calls(phases: Iterable[TimedPhase]) -> bool:
    return any(phase.walk_calls and phase.recall != "ped" for phase in phases)
