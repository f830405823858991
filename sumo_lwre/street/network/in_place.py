"""Where only a timing's splits or offset were edited, change the network's own program and keep all else about it."""

from __future__ import annotations

import contextlib
from dataclasses import replace

from lxml import etree

from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal
from sumo_lwre.street.description import Guess, Street
from sumo_lwre.street.network.signal_timings import differ_in_times_alone, with_times

PROGRAM_ID = "workbook"


def retimed_in_place(own: Scenario, before: Street, street: Street) -> tuple[Street, list[etree._Element]]:
    """Return the programs that can be changed so, and the street with those timings marked as written.

    `before` is the street as the scenario `own` has it.
    """
    controllers, elements = dict(street.controllers), []
    for signal in own.signals:
        old, new = before.controllers.get(signal.id), street.controllers.get(signal.id)
        if not (old and new and signal.xml) or signal.program_id == PROGRAM_ID:
            continue
        if new.as_it_is and signal.id in own.guessed and Guess("timing", signal.id) not in street.guesses:
            # Under netconvert's id, a confirmed program would still be taken for its guess.
            elements.append(etree.fromstring(signal.xml))
            elements[-1].set("programID", PROGRAM_ID)
        elif (
            not new.as_it_is
            and before.junctions[signal.id] == street.junctions[signal.id]
            and differ_in_times_alone(old, new)
        ):
            with contextlib.suppress(InputError):  # it is then written afresh
                timing = with_times(controller_of(signal), new, own.begin)
                *detectors, program = controller_of(signal, timing).program(replace(own, program_id=PROGRAM_ID))
                elements += [*detectors, _with_own_details(signal, program)]
                controllers[signal.id] = replace(new, as_it_is=True)
    return replace(street, controllers=controllers), elements


def _with_own_details(signal: Signal, program: etree._Element) -> etree._Element:
    """A fixed-time program is written bare, but later plans need its minimum greens and walk times."""
    original = etree.fromstring(signal.xml)
    phases, own_phases = program.findall("phase"), original.findall("phase")
    if program.find("param") is None and len(phases) == len(signal.phase_numbers) == len(own_phases):
        for phase, number in zip(phases, signal.phase_numbers, strict=True):
            own = own_phases[number]
            phase.attrib.update(
                {key: text for key in ("minDur", "maxDur", "name") if (text := phase.get(key, own.get(key)))}
            )
        program.extend(original.findall("param"))
    return program
