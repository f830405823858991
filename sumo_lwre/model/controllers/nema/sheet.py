"""A NEMA controller's settings for a timing sheet."""

from __future__ import annotations

from lxml import etree

from sumo_lwre.model.controllers.nema.rings import MAIN, SIDE, Rings, side_length
from sumo_lwre.model.controllers.sheet import (
    ControllerSettings,
    CycleSetting,
    Diagram,
    PhaseTime,
    SheetWords,
    Span,
    StageSetting,
)
from sumo_lwre.model.sumo_xml import is_true

WORDS = SheetWords(stage="Phase", heading="NEMA phase", time="Split", red="Red clearance", gap="Passage time")


def ring_sheet(rings: Rings, name: str, start: float) -> ControllerSettings:
    """Return the settings of rings that run from `start`.

    The offset has the reference point of a controller in the field. For a Type 170 that is not SUMO's own.
    """
    phases = sorted(rings.phases.values(), key=lambda phase: (len(phase.name), phase.name))
    lagging = [*rings.lagging(MAIN), *rings.lagging(SIDE)]
    if rings.zero_at_end:
        reference, point = "the start of the coordinated phases' yellow (Type 170)", rings.yield_point
    else:
        reference, point = "the start of the first coordinated green (TS2)", rings.zero
    force_offs = _force_offs(rings, point) if rings.coordinated else {}
    stages = tuple(
        StageSetting(
            phase.name,
            phase.state,
            phase.min_green,
            phase.max_green,
            phase.yellow,
            phase.red,
            gaps=(phase.passage,) if phase.passage else (),
            force_off=force_offs.get(phase.name),
            recall="max" if phase.max_recall else "min" if phase.min_recall else "none",
            coordinated=rings.coordinated and phase.name in rings.coordinated_phases,
            lags=phase in lagging,
        )
        for phase in phases
    )
    cycle, splits = rings.cycle if rings.coordinated else None, tuple(phase.split for phase in phases)
    return ControllerSettings(
        control=name,
        words=WORDS,
        stages=stages,
        cycles=(CycleSetting(start, cycle, (rings.start + point) % cycle, splits),) if cycle else (),
        reference=reference,
        diagram=_diagram(rings),
        start=start,
        listing=tuple(PhaseTime(0.0, cycle, p.name, p.state, p.split, p.min_green, p.max_green) for p in phases),
        floating_force_offs=not _has_fixed_force_offs(rings),
    )


def _force_offs(rings: Rings, point: float) -> dict[str, float]:
    """Return when each green ends at the latest, in seconds after this point of the nominal cycle."""
    services = (s for number, side in enumerate(rings.sides) for ring in side for s in rings.services(ring, number))
    return {s.phase.name: round(rings.main_side_delay + s.end - point, 3) % rings.cycle for s in services}


def _has_fixed_force_offs(rings: Rings) -> bool:
    values = [param.get("value", "") for param in etree.fromstring(rings.xml).findall("param[@key='fixForceOff']")]
    return bool(values) and is_true(values[-1])


def _diagram(rings: Rings) -> Diagram:
    bars: list[list[Span]] = [[], []]
    for number, side in enumerate(rings.sides):
        for bar, ring in zip(bars, side, strict=True):
            for phase, start, end in rings.services(ring, number):
                links = tuple(link for link, letter in enumerate(phase.state) if letter == "G")
                bar += [Span("G", start, end - start, phase.name, links), Span("y", end, phase.yellow)]
    caption = "cycle" if rings.coordinated else "every phase at its maximum,"
    return Diagram(caption, rings.cycle, tuple(map(tuple, bars)), (side_length(rings.sides[MAIN]), rings.cycle))
