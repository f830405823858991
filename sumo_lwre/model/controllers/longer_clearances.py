"""Lengthen the yellows and all-reds of a row of phases, or of a controller's rings. None is ever shortened."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from sumo_lwre.model.controllers.nema.rings import RingPhase, Rings
from sumo_lwre.model.controllers.phase_limits import gaps_to_foes, green_runs
from sumo_lwre.model.limits import TOLERANCE
from sumo_lwre.model.signal_groups import SignalGroups, served
from sumo_lwre.model.signals import Phase, Phasing


class Clearance(NamedTuple):
    """The seconds of `yellow` after a green, and of `all_red` from then until a foe's green."""

    yellow: float
    all_red: float


Needs = Mapping[int, Clearance]
"""What each link for vehicles needs."""


def _of_stage(ending: Collection[int], needs: Needs, groups: SignalGroups) -> Clearance:
    """Return what greens that end together need. As in practice, their through traffic decides, if they have any."""
    own = [link for link in ending if link in needs]
    deciding = [needs[link] for link in own if link in groups.through] or [needs[link] for link in own]
    return Clearance(*(max((need[n] for need in deciding), default=0.0) for n in (0, 1)))


def rings_cleared(rings: Rings, needs: Needs, groups: SignalGroups) -> Rings:
    """Return the rings with the yellow and the red that each phase of a plan must have."""

    def cleared(phase: RingPhase) -> RingPhase:
        need = _of_stage(served([phase.state]), needs, groups)
        more = round(max(0.0, need.yellow - phase.yellow), 3), round(max(0.0, need.all_red - phase.red), 3)
        return replace(phase, more_yellow=more[0], more_red=more[1])

    return rings.with_each(cleared)


def row_cleared(phases: Sequence[Phase], needs: Needs, groups: SignalGroups) -> Phasing:
    """Return the row with longer clearances, and with a phase added where it has none to lengthen.

    Whole seconds are added, since SUMO would cut a fraction off in some cycles.
    """
    row = list(phases)
    for lengthen in (_lengthen_yellow, _lengthen_all_red):
        for link in sorted(needs):
            for number in range(len(list(green_runs(row, link)))):
                last = list(green_runs(row, link))[number][-1]
                ending = served([row[last].state]) - served([row[(last + 1) % len(row)].state])
                lengthen(row, link, last, _of_stage(ending, needs, groups), groups)
    return tuple(row)


def _yellow_after(row: Sequence[Phase], link: int, last: int) -> list[int]:
    following = ((last + step) % len(row) for step in range(1, len(row)))
    return list(takewhile(lambda p: row[p].state[link] in "yY", following))


def _lengthen_yellow(row: list[Phase], link: int, last: int, need: Clearance, groups: SignalGroups) -> None:
    yellow = _yellow_after(row, link, last)
    missing = math.ceil(need.yellow - sum(row[p].least_shown for p in yellow) - TOLERANCE)
    if missing > 0 and yellow:
        _add(row, yellow[-1], missing)
    elif missing > 0:
        letters = enumerate(zip(row[last].state, row[(last + 1) % len(row)].state, strict=True))
        ended = (
            (("r" if n in groups.crossings else "y") if now in "Gg" and then not in "Gg" else now)
            for n, (now, then) in letters
        )
        row.insert(last + 1, Phase("".join(ended), missing, missing, missing))


def _lengthen_all_red(row: list[Phase], link: int, last: int, need: Clearance, groups: SignalGroups) -> None:
    yellow, first = _yellow_after(row, link, last), (last + 1) % len(row)
    gaps = (between for _, between in gaps_to_foes(row, link, groups.foes.get(link, frozenset())))
    after = [[p for p in between if p not in yellow] for between in gaps if between[:1] == [first]]
    if not (yellow and after):
        return
    red = min(after, key=len)
    missing = math.ceil(need.all_red - sum(row[p].least_shown for p in red) - TOLERANCE)
    if missing > 0 and red and not row[red[0]].adjustable and "u" not in row[red[0]].state:
        _add(row, red[0], missing)
    elif missing > 0:
        letters = zip(row[yellow[-1]].state, row[(yellow[-1] + 1) % len(row)].state, strict=True)
        state = "".join("r" if now in "yY" and then not in "yY" else now for now, then in letters)
        row.insert(yellow[-1] + 1, Phase(state, missing, missing, missing))


def _add(row: list[Phase], p: int, seconds: float) -> None:
    longer = round(row[p].duration + seconds, 3)
    row[p] = Phase(row[p].state, longer, longer, longer)
