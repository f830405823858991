"""Ways to run a nominal timing on a controller with detectors.

The model finds the nominal cycle, splits and offsets. A style turns them into minimum and maximum greens, gaps and
force-offs by a few factors, which are few enough for SUMO to choose among.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any, Literal, NamedTuple

from sumo_lwre.model.actuation import Actuation, RingTiming, Zones
from sumo_lwre.model.plan import ControlKind, Timing
from sumo_lwre.model.ring_stages import greens_of, main_stage
from sumo_lwre.model.rings import Rings
from sumo_lwre.model.safety import timing_faults
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal, stretched

Mode = Literal["own", "fixed", "free", "coordinated"]
MORE_GREEN = 10.0  # seconds on every maximum in free running, so that short stages can meet a burst too
SHIFTS = (0.0, -8.0, 8.0)
TO_FIND_STEP = 5.0  # seconds that a coordinated green must be able to hold beyond its need, to get back in step


class Style(NamedTuple):
    """Minimum greens are `floor` times the nominal ones, and maxima or force-offs `ceiling` times.

    `gap` is the gap, the passage time or the length of the zones, in seconds. `jam` and `outnumbered` are
    as in the controls. Left turns may lag on the main street and on the side street. A coordinated green starts early
    when others leave it time, which the model's offset does not know: so the cycle may `shift` by some seconds.
    The `main` green, which is coordinated, is by default the longest.
    """

    mode: Mode
    floor: float = 0.0
    ceiling: float = 1.0
    gap: float | None = None
    jam: float | None = None
    outnumbered: float | None = None
    main_lags: bool = False
    side_lags: bool = False
    shift: float = 0.0
    main: int | None = None


def _styles(mode: Mode, **choices: Sequence[Any]) -> list[Style]:
    return [Style(mode, **dict(zip(choices, row, strict=True))) for row in product(*choices.values())]


def menu(signal: Signal, control: ControlKind) -> list[Style]:
    """The styles that the signal may take. The first is the default, and so is the first of each mode."""
    if signal.rings:
        styles = _ring_styles(signal.rings)
    elif control == "fixed" or (signal.kind == "static" and control == "auto"):
        return [Style("fixed")]
    elif signal.kind == "static":
        zones = {"gap": (2.5, 3.5), "outnumbered": (8.0, 3.0, 20.0)}
        styles = _styles("free", floor=(0.0, 0.5), ceiling=(2.0, 3.0), **zones)
        styles += _styles("coordinated", floor=(0.0, 0.5), ceiling=(1.25, 1.0, 1.6), **zones)
    else:
        loops = {"gap": (2.0, 1.2, 3.0), "jam": (6.0, None)} if signal.kind == "actuated" else {}
        if signal.custom_logic or "jam-threshold" in signal.xml:
            loops.pop("jam", None)
        styles = _styles("free", floor=(0.6, 0.0, 0.85), ceiling=(2.0, 1.2, 3.0), **loops)
        if signal.kind == "actuated" and not signal.custom_logic:
            styles += _styles("coordinated", floor=(0.6, 0.0, 0.85), ceiling=(1.25, 1.0, 1.6), **loops)
        if control == "auto" and not signal.custom_logic:
            styles.insert(0, Style("fixed"))
    if signal.kind != "static" and not signal.must_change and not signal.cycle_group:
        styles.append(Style("own"))
    allowed = [style for style in styles if style.mode != "free" or not signal.cycle_group]
    return allowed if allowed and (signal.extended or signal.rings or signal.custom_logic) else [Style("fixed")]


def switching_menu(signal: Signal, control: ControlKind) -> list[Style]:
    """The styles between which it can switch, if it has any. They all coordinate the own program's main green."""
    phases, styles = signal.at(0.0).phases, menu(signal, control)
    main = max(signal.extended, key=lambda p: phases[p].duration * phases[p].state.count("G"), default=None)
    cyclic = (style for style in styles if style.mode in ("fixed", "coordinated"))
    return [style if style.mode == "fixed" or signal.rings else style._replace(main=main) for style in cyclic] or styles


def _ring_styles(rings: Rings) -> list[Style]:
    def orders(number: int) -> list[bool]:
        own = number in rings.reversed
        return [own, not own] if rings.may_reverse(number) and not rings.keep_sequence else [own]

    common = {"gap": (1.5, None), "side_lags": orders(1)}
    styles = _styles("coordinated", ceiling=(1.25, 1.0, 1.6), main_lags=orders(0), shift=SHIFTS, **common)
    if False in orders(0):  # running free, SUMO skips the main street's lagging turns whenever the side street calls
        styles += _styles("free", floor=(0.0, 0.6), ceiling=(2.0, 1.2), **common)
    return styles


def in_style(signal: Signal, nominal: Timing, style: Style, scenario: Scenario) -> Timing | None:
    """None where the style cannot be run safely at this timing."""
    if style.mode == "fixed":
        return nominal
    row, start = nominal.blocks[0].durations, nominal.start
    if len(nominal.blocks) > 1:
        cycles = nominal.cycles(scenario.last_departure if scenario.end is None else scenario.end)
        row = stretched(signal, cycles.mean(axis=0).tolist(), nominal.blocks[0].cycle)
    main = main_stage(signal.rings) if signal.rings else max(signal.extended, key=row.__getitem__, default=0)
    main = main if style.main is None else style.main
    if style.mode == "coordinated":
        wider = _with_wider_sides(signal, row, main, style.ceiling)
        row, start = wider, start + sum(row[: main + 1]) - sum(wider[: main + 1]) + style.shift
    if signal.rings:
        control: Actuation | RingTiming = _ring_timing(signal, signal.rings, row, style)
    else:
        control = _actuation(signal, row, main, style, walkers=_has_walkers(signal, scenario))
    timing = replace(Timing.periodic(row, start, scenario.begin), control=control)
    if isinstance(control, Actuation) and control.coordinated is not None and not _holds_cycle(control, row, main):
        return None
    return None if any(timing_faults(signal, timing)) else timing


def _has_walkers(signal: Signal, scenario: Scenario) -> bool:
    return scenario.has_persons and any(crossing.signal == signal.id for crossing in scenario.roads.crossings)


def _with_wider_sides(signal: Signal, row: Sequence[float], main: int, factor: float) -> tuple[float, ...]:
    """The main green lends time to the others, and gets back what they do not use."""
    sides = [p for p in (signal.stages if signal.rings else signal.extended) if p != main]
    wanted = {p: min((factor - 1) * row[p], signal.phases[p].longest - row[p]) for p in sides}
    share = min(1.0, (row[main] - signal.phases[main].shortest) / 2 / (sum(wanted.values()) + 1e-9))
    added = {p: math.floor(share * seconds + 1e-6) for p, seconds in wanted.items()}
    added[main] = -sum(added.values())
    return tuple(seconds + added.get(p, 0) for p, seconds in enumerate(row))


def _within(least: Sequence[float], most: Sequence[float], limit: float) -> list[float]:
    """The maxima, shortened alike until they add up to the limit at most."""
    share = min(1.0, max(0.0, limit - sum(least)) / (sum(most) - sum(least) + 1e-9))
    return [low + math.floor(share * (high - low) + 1e-6) for low, high in zip(least, most, strict=True)]


def _actuation(signal: Signal, row: Sequence[float], main: int, style: Style, *, walkers: bool) -> Actuation:
    phases = signal.phases
    least = [phase.duration for phase in phases] if signal.custom_logic else list(row)
    most = list(least)
    for p in signal.extended:
        least[p] = min(row[p], max(phases[p].shortest, round(style.floor * row[p])))
        most[p] = row[p]
    if style.mode == "free":
        for p in sorted(signal.extended, key=lambda p: p != main):
            least[p] = min(phases[p].longest, least[p] + max(0.0, signal.least_cycle - sum(least)))
            most[p] = min(phases[p].longest, max(least[p], style.ceiling * row[p] + MORE_GREEN))
        most = _within(least, most, signal.cycle_limit)
    else:
        most[main] = min(sum(row), phases[main].longest, signal.longest_wait - sum(row) + row[main])
        # Where the limit leaves the main green little to take, the others may give up no more than that.
        given = _within([0.0] * len(row), _spare(row, least, main), most[main] - row[main] - TO_FIND_STEP)
        least = [least[p] if p == main else row[p] - given[p] for p in range(len(row))]
    coordinated = main if style.mode == "coordinated" else None
    if style.outnumbered is None or style.gap is None:
        return Actuation(tuple(least), tuple(most), coordinated, style.gap, style.jam)
    # Walkers have no detector, so no green may wait for a call where they cross.
    busy = tuple(p for p in signal.extended if p == main or row[p] > phases[p].shortest)
    rests = () if walkers or coordinated is not None else busy
    return Actuation(tuple(least), tuple(most), coordinated, zones=Zones(style.gap, style.outnumbered, rests))


def _spare(row: Sequence[float], least: Sequence[float], main: int) -> list[float]:
    return [0.0 if p == main else row[p] - least[p] for p in range(len(row))]


def _holds_cycle(control: Actuation, row: Sequence[float], main: int) -> bool:
    return control.most[main] >= row[main] + sum(_spare(row, control.least, main)) + TO_FIND_STEP


def _ring_timing(signal: Signal, rings: Rings, row: Sequence[float], style: Style) -> RingTiming:
    def timing(durations: Sequence[float]) -> RingTiming:
        greens = (replace(green, passage=style.gap) for green in greens_of(rings, durations))
        lagging = tuple(number for number, lags in enumerate((style.main_lags, style.side_lags)) if lags)
        return RingTiming(tuple(greens), style.mode == "coordinated", lagging)

    nominal = timing(row)
    if nominal.coordinated:
        return _ending_together(rings, nominal) if style.main_lags else nominal
    wanted = [
        style.ceiling * seconds + MORE_GREEN if phase.adjustable and phase.shortest else seconds
        for phase, seconds in zip(signal.phases, row, strict=True)
    ]
    longest = timing(_within(row, wanted, signal.cycle_limit))
    main, greens = {ring[-1].name for ring in rings.sides[0]}, []
    missing = signal.least_cycle - rings.under(nominal).shortest_cycle
    for usual, green in zip(nominal.greens, longest.greens, strict=True):
        least = max(green.least + max(missing, 0), round(style.floor * usual.most))
        greens.append(replace(green, least=min(least, green.most)) if green.phase in main else green)
    return replace(longest, greens=tuple(greens))


def _ending_together(rings: Rings, timing: RingTiming) -> RingTiming:
    """SUMO needs both coordinated greens to end together, and the turns that lag behind them nearly so."""
    apart = rings.under(timing).main_greens_end_apart
    turn, through = rings.sides[0][0 if apart > 0 else 1]
    added = {turn.name: abs(apart), through.name: -abs(apart)}
    timing = replace(timing, greens=tuple(replace(g, most=g.most + added.get(g.phase, 0.0)) for g in timing.greens))
    least = {ring[0].name: rings.under(timing).least_lagging_green(r) for r, ring in enumerate(rings.sides[0])}
    return replace(timing, greens=tuple(replace(g, least=max(g.least, least.get(g.phase, 0))) for g in timing.greens))
