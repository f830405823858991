"""Turn a nominal timing into an actuated controller's settings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sumo_lwre.model.actuation import Actuation, Zones
from sumo_lwre.model.controllers.actuated.skipping import safe_skips
from sumo_lwre.model.controllers.style import MORE_GREEN, Style, every_style, passage_time, with_wider_sides, within
from sumo_lwre.model.plan import Timing
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal

DEFAULT_GAP = 3.0  # SUMO's `max-gap`
TO_FIND_STEP = 5.0  # seconds that a coordinated green must be able to hold beyond its need, to get back in step

Ranges = tuple[list[float], list[float]]
"""The least and the most seconds of each phase."""


def actuated_styles(signal: Signal) -> list[Style]:
    """Return the styles with detectors: zones that a static signal is given, or the loops of any other.

    Only zones tell that nobody waits for a stage, so any signal that may skip stages is offered those too.
    Priority for buses needs them as well.
    """
    zones = {"gap": (2.5, 3.5), "outnumbered": (8.0, 3.0, 20.0)}
    may_skip = signal.rephasing == "free" or (signal.rephasing == "order" and len(signal.stages) > 2)
    skips = (True, False) if may_skip else (False,)
    with_zones = every_style("free", floor=(0.0, 0.5), ceiling=(2.0, 3.0), **zones, skips=skips)
    if signal.bus_priority and not signal.custom_logic:  # a coordinated green would not yield to a bus
        return with_zones
    if signal.kind == "static":
        return with_zones + every_style("coordinated", floor=(0.0, 0.5), ceiling=(1.25, 1.0, 1.6), **zones)
    loops = {"gap": (2.0, 1.2, 3.0), "jam": (6.0, None)} if signal.kind == "actuated" else {}
    if signal.custom_logic or "jam-threshold" in signal.xml:
        loops.pop("jam", None)
    floors = (0.6, 0.0, 0.85)
    if _keeps_own_cycle(signal):
        return every_style("free", floor=floors, **loops)
    if (own := signal.actuation) and own.cycle and 0 in dict(own.lane_gaps).values() and not signal.custom_logic:
        # Its coordinated lanes never extend a green, so it cannot run free, and no other stage can take their part.
        main = (own.settings.coordinated,)
        return every_style("coordinated", floor=floors, ceiling=(1.25, 1.0, 1.6), main=main, **loops)
    # Without more green, a short stage such as a left turn's keeps a short maximum.
    styles = every_style("free", floor=floors, ceiling=(2.0, 1.2, 3.0), more_green=(MORE_GREEN, 0.0), **loops)
    styles += [style for style in with_zones if style.skips]
    if signal.kind == "actuated" and not signal.custom_logic:
        styles += every_style("coordinated", floor=floors, ceiling=(1.25, 1.0, 1.6), **loops)
    return styles


def actuated_timing(signal: Signal, nominal: Timing, style: Style, scenario: Scenario) -> Timing | None:
    """Return the timing in that style, or None if its coordinated green could not hold the cycle."""
    row, start = nominal.blocks[0].durations, nominal.start
    main = max(signal.extended, key=row.__getitem__, default=0) if style.main is None else signal.place_of(style.main)
    coordinated = main if style.mode == "coordinated" else None
    if coordinated is not None:
        row, start = with_wider_sides(signal, nominal, main, signal.extended, style)
        least, most = _coordinated_ranges(signal, row, main, style)
        if most[main] < row[main] + sum(_spare(row, least, main)) + TO_FIND_STEP:
            return None
    elif _keeps_own_cycle(signal):
        least, most = _ranges_in_own_cycle(signal, row, style)
    else:
        least, most = _free_ranges(signal, row, main, style)
    if style.outnumbered is None or style.gap is None:
        control = Actuation(tuple(least), tuple(most), coordinated, _gap(signal, style), style.jam)
    else:
        # Walkers have no detector, so no green may wait for a call where they cross.
        may_rest = coordinated is None and not (scenario.has_persons and signal.groups.crossings)
        rests = tuple(p for p in signal.extended if may_rest and (p == main or row[p] > signal.phases[p].shortest))
        zones = Zones(max(style.gap, signal.min_passage or 0.0), style.outnumbered, rests)
        shortest_first = sorted((p for p in signal.stages if p != main and style.skips), key=row.__getitem__)
        skipped = safe_skips(signal, least, shortest_first)
        control = Actuation(tuple(least), tuple(most), coordinated, zones=zones, skips=skipped)
    return replace(Timing.periodic(row, start, scenario.begin), control=control)


def _gap(signal: Signal, style: Style) -> float | None:
    """Return the style's `max-gap`, held to its floor. SUMO has one for the whole program."""
    if signal.kind != "actuated" or not signal.actuation:
        return style.gap
    own = signal.actuation.settings.gap or DEFAULT_GAP
    return passage_time(style.gap, own, signal.min_passage, fast=bool(signal.groups.fast))


def _keeps_own_cycle(signal: Signal) -> bool:
    """A program with its own logic keeps its force-offs under any plan."""
    return bool(signal.custom_logic and signal.actuation and signal.actuation.cycle)


def _nominal_ranges(signal: Signal, row: Sequence[float], style: Style) -> Ranges:
    """Let each green that detectors extend last from the style's floor to its nominal time."""
    least = list(signal.durations if signal.custom_logic else row)
    most = list(least)
    for p in signal.extended:
        least[p] = min(row[p], max(signal.phases[p].least_shown, round(style.floor * row[p])))
        most[p] = row[p]
    return least, most


def _free_ranges(signal: Signal, row: Sequence[float], main: int, style: Style) -> Ranges:
    least, most = _nominal_ranges(signal, row, style)
    for p in sorted(signal.extended, key=lambda p: p != main):
        longest = signal.phases[p].longest
        least[p] = min(longest, least[p] + max(0.0, signal.least_cycle - sum(least)))
        most[p] = min(longest, max(least[p], style.ceiling * row[p] + style.more_green))
    return least, _within_cycle_limit(signal, least, most)


def _ranges_in_own_cycle(signal: Signal, row: Sequence[float], style: Style) -> Ranges:
    """In SUMO a minimum beats a force-off and a maximum beats a hold, so neither may cut into the own cycle."""
    assert signal.actuation
    least, most = _nominal_ranges(signal, row, style)
    for p in signal.extended:
        phase = signal.phases[p]
        least[p] = max(phase.least_shown, min(least[p], phase.duration))
        most[p] = max(least[p], phase.shortest, min(phase.longest, signal.actuation.settings.most[p]))
    return least, _within_cycle_limit(signal, least, most)


def _within_cycle_limit(signal: Signal, least: Sequence[float], most: Sequence[float]) -> list[float]:
    """Return the maxima, shortened to the limit on the cycle but not below what walkers need."""
    needed = [max(seconds, phase.shortest) for seconds, phase in zip(least, signal.phases, strict=True)]
    return within(needed, most, signal.cycle_limit)


def _coordinated_ranges(signal: Signal, row: Sequence[float], main: int, style: Style) -> Ranges:
    least, most = _nominal_ranges(signal, row, style)
    most[main] = min(sum(row), signal.phases[main].longest, signal.longest_wait - sum(row) + row[main])
    # Where the limit leaves the main green little to take, the others may give up no more than that.
    given = within([0.0] * len(row), _spare(row, least, main), most[main] - row[main] - TO_FIND_STEP)
    return [least[p] if p == main else row[p] - given[p] for p in range(len(row))], most


def _spare(row: Sequence[float], least: Sequence[float], main: int) -> list[float]:
    """Return the time that each phase may leave to the main green."""
    return [0.0 if p == main else row[p] - least[p] for p in range(len(row))]
