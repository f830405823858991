"""Turn a nominal timing into a NEMA controller's settings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sumo_lwre.model.actuation import Green, RingTiming
from sumo_lwre.model.controllers.nema.rings import MAIN, SIDE, Rings
from sumo_lwre.model.controllers.nema.stages import greens_of, main_stage
from sumo_lwre.model.controllers.style import Style, every_style, passage_time, with_wider_sides, within
from sumo_lwre.model.plan import Timing
from sumo_lwre.model.signals import Signal

SHIFTS = (0.0, -8.0, 8.0)
PASSAGE_TIMES = (1.5, None)
DEFAULT_PASSAGE = 2.0  # for a phase without `vehext`


def ring_styles(rings: Rings, *, keep_sequence: bool) -> list[Style]:
    """Return the styles in the sequences that SUMO serves, the own sequence first."""

    def orders(side: int) -> list[bool | None]:
        own = True if rings.all_lag(side) else None if rings.lagging(side) else False
        others = [False, True] if rings.may_reverse(side) else [False]
        return [own] if keep_sequence else list(dict.fromkeys([own, *others]))

    # Coordinated, SUMO serves one lagging main turn only by making it the coordinated phase, which takes all spare
    # time. That is done only to keep the sequence of a program that does so now.
    does_so_now = rings.coordinated and rings.coordinated_phases == rings.last_phases(MAIN)
    coordinated = [lags for lags in orders(MAIN) if lags is not None or (keep_sequence and does_so_now)]
    free = [lags for lags in orders(MAIN) if not lags or rings.all_lag(MAIN)]
    common = {"gap": PASSAGE_TIMES, "side_lags": orders(SIDE)}
    return [
        *every_style("coordinated", ceiling=(1.25, 1.0, 1.6), main_lags=coordinated, shift=SHIFTS, **common),
        *every_style("free", floor=(0.0, 0.6), ceiling=(2.0, 1.2), main_lags=free, **common),
    ]


def ring_timing(signal: Signal, rings: Rings, nominal: Timing, style: Style, begin: float) -> Timing:
    """Return the nominal timing in that style."""
    row, start = nominal.blocks[0].durations, nominal.start
    if style.mode == "coordinated":
        row, start = with_wider_sides(signal, nominal, main_stage(rings), signal.stages, style)
        control = ring_settings(rings, row, style)
        if style.main_lags and rings.may_reverse(MAIN):
            control = _ending_together(rings, control)
    else:
        control = _running_free(signal, rings, row, style)
    return replace(Timing.periodic(row, start, begin), control=_with_passage_floors(signal, rings, control))


def _with_passage_floors(signal: Signal, rings: Rings, timing: RingTiming) -> RingTiming:
    def floored(green: Green) -> Green:
        phase = rings.phases[green.phase]
        fast = any(phase.state[link] in "Gg" for link in signal.groups.fast)
        own = phase.passage or DEFAULT_PASSAGE
        return replace(green, passage=passage_time(green.passage, own, signal.min_passage, fast=fast))

    return replace(timing, greens=tuple(map(floored, timing.greens)))


def ring_settings(rings: Rings, row: Sequence[float], style: Style) -> RingTiming:
    """Return the settings whose splits are this row of stages, in the style's sequence."""
    greens = tuple(replace(green, passage=style.gap) for green in greens_of(rings, row))
    sequence, coordinated = rings.sequence_with(style.main_lags, style.side_lags), style.mode == "coordinated"
    keeps_lagging_turn = coordinated and style.main_lags is None and rings.coordinated_phases != rings.throughs
    return RingTiming(greens, coordinated, sequence, rings.coordinated_phases if keeps_lagging_turn else ())


def _running_free(signal: Signal, rings: Rings, row: Sequence[float], style: Style) -> RingTiming:
    """Widen the maxima beyond the nominal greens, and raise the minima of the main street's throughs."""
    nominal = ring_settings(rings, row, style)
    wanted = [
        style.ceiling * seconds + style.more_green if phase.adjustable and phase.shortest else seconds
        for phase, seconds in zip(signal.phases, row, strict=True)
    ]
    longest = ring_settings(rings, within(row, wanted, signal.cycle_limit), style)
    missing, greens = max(0.0, signal.least_cycle - rings.under(nominal).shortest_cycle), []
    for usual, green in zip(nominal.greens, longest.greens, strict=True):
        least = max(green.least + missing, round(style.floor * usual.most))
        greens.append(replace(green, least=min(least, green.most)) if green.phase in rings.throughs else green)
    return replace(longest, greens=tuple(greens))


def _ending_together(rings: Rings, timing: RingTiming) -> RingTiming:
    """SUMO needs both coordinated greens to end together, and the turns that lag behind them nearly so."""
    apart = rings.under(timing).main_greens_end_apart
    turn, through = rings.sides[MAIN][0 if apart > 0 else 1]
    added = {turn.name: abs(apart), through.name: -abs(apart)}
    timing = replace(timing, greens=tuple(replace(g, most=g.most + added.get(g.phase, 0.0)) for g in timing.greens))
    least = {ring[0].name: rings.under(timing).least_lagging_green(r) for r, ring in enumerate(rings.sides[MAIN])}
    return replace(timing, greens=tuple(replace(g, least=max(g.least, least.get(g.phase, 0))) for g in timing.greens))
