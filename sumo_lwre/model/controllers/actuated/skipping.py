"""Skip a stage that nobody waits for: go from the stage before it straight to the one after it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from sumo_lwre.model.controllers.phasing.rows import RowMaker
from sumo_lwre.model.signal_groups import LaneKey, served
from sumo_lwre.model.signals import Phase, Phasing, Signal


class Skip(NamedTuple):
    """The way round a `stage`: from the one `before`, through the phases of a `change`, to the one `after`.

    It is taken while no vehicle is near the stop line of any of the `lanes`.
    """

    stage: int
    before: int
    after: int
    change: Phasing
    lanes: tuple[LaneKey, ...]


def skips(signal: Signal, stages: Sequence[int]) -> list[Skip]:
    """Return the ways round these stages."""
    if not stages:
        return []
    maker, states, found = RowMaker(signal), signal.states, []
    for stage in stages:
        n = signal.stages.index(stage)
        before, after = signal.stages[n - 1], signal.stages[(n + 1) % len(signal.stages)]
        only_between = served(states[p] for p in _between(signal, before, after)) - served([states[before]])
        waiting = {link for link in only_between | served([states[stage]]) if states[after][link] != "G"}
        lanes = tuple(lane for lane, links in signal.groups.lanes.items() if waiting.intersection(links))
        found.append(Skip(stage, before, after, maker.change(states[before], states[after]), lanes))
    return found


def _between(signal: Signal, before: int, after: int) -> list[int]:
    count = len(signal.phases)
    return [(before + n) % count for n in range(1, (after - before) % count)]


def skip_faults(signal: Signal, stages: Sequence[int], least: Sequence[float]) -> Iterator[str]:
    """Yield why these stages may not be skipped, alone or together, where phases last `least` seconds or more."""
    if not stages:
        return
    if len(signal.stages) < 3 or not set(stages) <= set(signal.stages):
        yield "it can skip only green stages, and only if it has three or more"
        return
    ways, rules = skips(signal, stages), RowMaker(signal).rules
    for way in ways:
        said = f"it cannot skip phase {way.stage}"
        around = served([signal.states[way.before], signal.states[way.after]])
        unserved = served(signal.states[p] for p in _between(signal, way.before, way.after)) - around
        detected = {link for lane in way.lanes for link in signal.groups.lanes[lane]} - set(signal.groups.walks)
        if way.before in stages or way.before not in signal.extended or not way.change:
            yield f"{said}: the stage before it must be one that detectors end, with a yellow, and that is not skipped"
        elif not way.lanes or not unserved <= detected:
            yield f"{said}: no detector tells whether anyone waits for it"
    for taken in (*([way] for way in ways), ways):
        numbers = ", ".join(str(way.stage) for way in taken)
        yield from (
            f"without phase {numbers}, {fault}" for fault in rules.change_faults(row_without(signal, taken, least))
        )


def row_without(signal: Signal, ways: Sequence[Skip], least: Sequence[float]) -> list[Phase]:
    """Return the cycle in which these ways are taken."""
    left_out = {p for way in ways for p in _between(signal, way.before, way.after)}
    changes = {way.before: way.change for way in ways}
    row: list[Phase] = []
    for p, phase in enumerate(signal.phases):
        if p not in left_out:
            row += [replace(phase, shortest=least[p], on_call=0.0), *changes.get(p, ())]
    return row


def safe_skips(signal: Signal, least: Sequence[float], wanted: Sequence[int]) -> tuple[int, ...]:
    """Return as many of the `wanted` stages as may be skipped, the first of them first."""
    chosen: list[int] = []
    for stage in wanted:
        if not any(skip_faults(signal, [*chosen, stage], least)) and not _makes_trap(signal, stage, least):
            chosen.append(stage)
    return tuple(sorted(chosen))


def _makes_trap(signal: Signal, stage: int, least: Sequence[float]) -> bool:
    row = row_without(signal, skips(signal, [stage]), least)
    return signal.makes_yellow_trap([phase.state for phase in row])
