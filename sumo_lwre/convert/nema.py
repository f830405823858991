"""Write a NEMA timing as the user's own program with new times."""

from __future__ import annotations

from lxml import etree

from sumo_lwre.convert.actuated import set_parameters
from sumo_lwre.inputs.nema import names_in
from sumo_lwre.inputs.values import seconds_text
from sumo_lwre.model.rings import Rings


def nema_program(rings: Rings, start: float, program_id: str) -> etree._Element:
    """`rings` have the plan's times. Their main side begins at `start`."""
    program, phases = etree.fromstring(rings.xml), rings.phases
    program.set("programID", program_id)
    program.set("offset", seconds_text((start + rings.zero) % rings.cycle if rings.coordinated else 0))
    for element in program.findall("phase"):
        if phase := phases.get(element.get("name", "").strip().lstrip("0")):
            times = {"minDur": phase.min_green, "maxDur": phase.max_green, "vehext": phase.passage}
            element.attrib.update({name: seconds_text(seconds) for name, seconds in times.items() if seconds})
    own = {param.get("key"): param.get("value", "") for param in program.findall("param")}
    values = {"coordinate-mode": str(rings.coordinated).lower(), "total-cycle-length": seconds_text(rings.cycle)}
    for r, key in enumerate(("ring1", "ring2")):
        slots = names_in(own[key])
        for number, side in enumerate(rings.sides):
            order = [phase.name for phase in side[r]][:: -1 if number in rings.reversed else 1]
            places = [n for n, name in enumerate(slots) if name in order]
            for n, name in zip(places, order, strict=True):
                slots[n] = name
        values[key] = ",".join(slots)
    if 1 in rings.reversed:  # else SUMO would cross the barrier before the turns have run
        values["barrierPhases"] = ",".join(ring[0].name for ring in rings.sides[1])
    set_parameters(program, {key: value for key, value in values.items() if own.get(key) != value})
    return program
