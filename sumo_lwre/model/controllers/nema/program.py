"""Write a NEMA timing as the user's own program with new times."""

from __future__ import annotations

from collections.abc import Set

from lxml import etree

from sumo_lwre.model.controllers.nema.reading import names_in, recalled
from sumo_lwre.model.controllers.nema.rings import SIDE, Rings
from sumo_lwre.model.sumo_xml import seconds_text, set_parameters


def nema_program(rings: Rings, offset: float, program_id: str, longer_clearances: Set[str]) -> etree._Element:
    """Return the program for rings that have the plan's times. Parameters that stay the same keep their place.

    Yellows and reds are written only for the phases with `longer_clearances`.
    """
    program, phases = etree.fromstring(rings.xml), rings.phases
    program.set("programID", program_id)
    program.set("offset", seconds_text(offset))
    for element in program.findall("phase"):
        if phase := phases.get(element.get("name", "").strip().lstrip("0")):
            times = {"minDur": phase.min_green, "maxDur": phase.max_green, "vehext": phase.passage}
            times |= {"yellow": phase.yellow, "red": phase.red} if phase.name in longer_clearances else {}
            element.attrib.update({name: seconds_text(seconds) for name, seconds in times.items() if seconds})
    own = {param.get("key", ""): param.get("value", "") for param in program.findall("param")}
    values = {
        "coordinate-mode": str(rings.coordinated).lower(),
        "total-cycle-length": seconds_text(rings.cycle),
        **_sequence(rings, own),
        **_recalls(rings, own),
    }
    set_parameters(program, {key: value for key, value in values.items() if own.get(key) != value})
    return program


def _sequence(rings: Rings, own: dict[str, str]) -> dict[str, str]:
    """Return the parameters that order the rings, and that name the phases at the barrier."""
    values = {"barrierPhases": ",".join(rings.last_phases(SIDE))}
    for key in {"barrier2Phases", "coordinatePhases"} & own.keys():
        values[key] = ",".join(rings.coordinated_phases)
    for r, key in enumerate(("ring1", "ring2")):
        slots = names_in(own[key])
        for side in rings.sides:
            order = [phase.name for phase in rings.in_order(side[r])]
            places = [n for n, name in enumerate(slots) if name in order]
            for n, name in zip(places, order, strict=True):
                slots[n] = name
        values[key] = ",".join(slots)
    return dict(sorted(values.items()))


def _recalls(rings: Rings, own: dict[str, str]) -> dict[str, str]:
    """Return the recalls that differ from the program's, as they may where it stands in for several."""
    phases = rings.phases
    least = {name for name, phase in phases.items() if phase.min_recall}
    most = {name for name, phase in phases.items() if phase.max_recall}
    pairs = zip(("minRecall", "maxRecall"), (least, most), recalled(own, phases.keys()), strict=True)
    return {key: ",".join(sorted(wanted)) for key, wanted, written in pairs if wanted != written}
