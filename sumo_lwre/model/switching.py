"""Switches between a signal's programs.

SUMO runs every program all day, and a WAUT changes at once which of them is shown. So a switch is safe only while
both programs surely show the same green. That green then lasts from the old program's start to the new one's end.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from sumo_lwre.model.controllers.base import RESPONSIVE_MARGIN
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.controllers.phasing.rephased import rephased
from sumo_lwre.model.plan import Block, Program, Timing
from sumo_lwre.model.signals import Signal

SETTLING = 600.0  # seconds in which a coordinated controller finds its step when SUMO starts


class Switch(NamedTuple):
    """It falls into this `phase`, which has `began` under the old program and `ends` under the new one."""

    phase: int
    began: float
    ends: float

    def row(self, old: Timing, new: Timing) -> tuple[float, ...]:
        """The cycle in which it falls."""
        before, after = old.blocks[0].durations, new.blocks[0].durations
        return (*before[: self.phase], round(self.ends - self.began, 6), *after[self.phase + 1 :])


def sure_greens(signal: Signal, timing: Timing) -> dict[int, tuple[float, float]]:
    """Return, by phase, the times of the cycle at which a periodic timing shows it whatever the traffic does."""
    return controller_of(signal, timing).sure_greens()


def switch_at(signal: Signal, old: Timing, new: Timing, time: float) -> Switch | None:
    """Return the switch at that time, or None unless both timings surely show the same green then."""
    starts = [timing.at(time).start for timing in (old, new)]
    greens = [sure_greens(signal, timing) for timing in (old, new)]
    for p in greens[0].keys() & greens[1].keys():
        if all(own[p][0] <= time - start <= own[p][1] for own, start in zip(greens, starts, strict=True)):
            began, ends = sum(old.blocks[0].durations[:p]), sum(new.blocks[0].durations[: p + 1])
            return Switch(p, starts[0] + began, starts[1] + ends)
    return None


def switch_faults(signal: Signal, old: Timing, new: Timing, switch: Switch) -> Iterator[str]:
    """Yield the faults of the green in which a switch falls, of that cycle, and of the other greens' waits."""
    signal = rephased(signal, old.phasing)
    before, after = controller_of(signal, old), controller_of(signal, new)
    row, p, responsive = switch.row(old, new), switch.phase, before.responds or after.responds
    shortest = before.least_green(p)
    if not shortest + responsive * RESPONSIVE_MARGIN <= row[p] <= signal.phases[p].longest:
        yield f"phase {p} lasts {row[p]:g} s"
    # From the end of this green to its next end, and from its start to its next start.
    others = [sum(own) - own[p] for own in (old.blocks[0].durations, new.blocks[0].durations)]
    for cycle in (sum(row), others[0] + row[p], others[1] + row[p]):
        if not signal.least_cycle <= round(cycle, 3) <= signal.cycle_limit:
            yield f"a cycle lasts {cycle:g} s"
    least = before.least_row()
    order = [(p + n) % len(row) for n in range(1, len(row))]
    for n, q in enumerate(order):
        wait = others[0] + row[p] - sum(least[k] for k in order[: n + 1])
        if wait + sum(new.blocks[0].durations[k] for k in order[:n]) > signal.longest_wait and q in signal.stages:
            yield f"phase {q} waits over {signal.longest_wait:g} s"


def chained(signal: Signal, programs: Sequence[Program]) -> Timing | None:
    """The timing that these programs add up to; None if a switch falls into no green that both show."""
    first = programs[0].timing.at(programs[0].since)
    if len(programs) == 1:
        return first
    time, blocks = first.start, list[Block]()
    for old, new in pairwise(programs):
        if (switch := switch_at(signal, old.timing, new.timing, new.since)) is None:
            return None
        usual, row = old.timing.blocks[0], switch.row(old.timing, new.timing)
        if (repeats := math.floor((switch.began - time) / usual.cycle + 1e-6)) < 0:  # two in one cycle
            return None
        blocks += [*([Block(repeats, usual.durations)] if repeats else []), Block(1, row)]
        time += repeats * usual.cycle + sum(row)
    control = next((program.timing.control for program in programs if program.timing.control), None)
    return Timing(first.start, (*blocks, programs[-1].timing.blocks[0]), control, tuple(programs), first.phasing)
