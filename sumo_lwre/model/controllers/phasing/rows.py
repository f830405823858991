"""Make a row of phases from green stages, with the changes between them that the links' rules call for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from sumo_lwre.model.controllers.phase_limits import gaps_to_foes, green_runs
from sumo_lwre.model.controllers.phasing.link_rules import GREEN, LinkRules, Row
from sumo_lwre.model.controllers.walk_times import keep_walk_times
from sumo_lwre.model.signal_groups import served
from sumo_lwre.model.signals import Phase, Phasing, Signal


class RowMaker:
    """Makes rows for a signal. `rules` are the own program's.

    Where the signal's row has longer yellows or all-reds than that, as by the engineer's rules, new changes have those.
    """

    def __init__(self, signal: Signal) -> None:
        self._groups = signal.groups
        self.rules = LinkRules.of(signal.own_phases or signal.phases, signal.groups)
        self._present = LinkRules.of(signal.phases, signal.groups) if signal.own_phases else self.rules
        row = joined_up(signal.phases)
        stages, twice = [p for p, phase in enumerate(row) if phase.adjustable], row * 2
        ends = pairwise((*stages, *(p + len(row) for p in stages[:1])))
        self._changes = {(twice[p].state, twice[q].state): twice[p + 1 : q] for p, q in ends}

    def row(self, stages: Row, *, overlap: bool = False) -> Phasing:
        """Return these stages in a loop. Those that follow each other in the signal's row keep their change.

        With `overlap`, a link that has the same green in both keeps it through that change.
        """
        row: list[Phase] = []
        for before, after in zip(stages, (*stages[1:], stages[0]), strict=True):
            change = self._changes.get((before.state, after.state))
            if change is None:
                change = self.change(before.state, after.state)
            elif overlap:
                change = self._carried_over(change, before.state, after.state)
            row += [before, *change]
        row = list(joined_up(row))
        self._keep_minima(row)
        return tuple(replace(phase, duration=max(phase.duration, phase.shortest), reason="") for phase in row)

    def change(self, before: str, after: str) -> Phasing:
        """Return the phases between two stages.

        Crossings end first. Then all vehicles that must stop see yellow at once, and all new greens start at once.
        A turn that loses its priority stops too, so that it is clear before the opposing traffic starts.
        """
        links, crossings = range(len(before)), self._groups.crossings
        ending = [n for n in links if before[n] in GREEN and after[n] not in ("G", before[n])]
        starting = [n for n in links if after[n] in GREEN and before[n] not in ("G", after[n])]
        yellow = {n: max(self.rules.yellow.get(n, 0.0), self._present.yellow.get(n, 0.0)) for n in ending}
        ready = {n: self.rules.red_yellow.get(n, 0.0) for n in starting if before[n] not in GREEN}
        needed = {n: max(yellow[n] + max(ready.values(), default=0.0), self._clearance(n, starting)) for n in ending}
        length = max([*needed.values(), *ready.values()], default=0.0)
        vehicles_end = length - max((seconds for n, seconds in needed.items() if n not in crossings), default=0.0)
        ends = {n: 0.0 if n in crossings else vehicles_end for n in ending}

        def letter(n: int, time: float) -> str:
            if n in ends and time < ends[n] + yellow[n]:
                return before[n] if time < ends[n] else "y"
            if n in ends and after[n] in GREEN and yellow[n]:
                return "y"
            if time >= length - ready.get(n, 0.0):
                return "u"
            return before[n] if n not in ends and (before[n] == after[n] or before[n] + after[n] == "gG") else "r"

        times = {
            0.0,
            length,
            *ends.values(),
            *(ends[n] + yellow[n] for n in ends),
            *(length - s for s in ready.values()),
        }
        phases = []
        for since, until in pairwise(sorted({round(time, 3) for time in times})):
            state = "".join(letter(n, (since + until) / 2) for n in links)
            phases.append(Phase(state, until - since, until - since, until - since))
        return joined_up(phases)

    def _clearance(self, link: int, starting: Sequence[int]) -> float:
        foes = [foe for foe in starting if foe in self._groups.foes.get(link, ())]
        usual = self._present.clearance.get(link, 0.0) if foes else 0.0
        return max([usual, *(self.rules.intergreen(link, foe) for foe in foes)])

    def _carried_over(self, change: Row, before: str, after: str) -> Phasing:
        """Leave out the yellow of links that go straight on, unless a foe has green during the change."""
        staying = {n for n in served([before]) if before[n] == after[n]}
        newcomers = served(phase.state for phase in change) - served([before])
        staying = {n for n in staying if newcomers.isdisjoint(self._groups.foes.get(n, ()))}
        return tuple(
            replace(phase, state="".join(before[n] if n in staying else own for n, own in enumerate(phase.state)))
            for phase in change
        )

    def _keep_minima(self, row: list[Phase]) -> None:
        """Raise the stages' minima for the greens and the intergreens that span them."""
        for link, needed in self.rules.green.items():
            for run in list(green_runs(row, link)):
                _lengthen(row, run, max(needed, self._present.green.get(link, 0.0)))
        for link, foes in self._groups.foes.items():
            for foe, between in list(gaps_to_foes(row, link, foes)):
                _lengthen(row, between, self.rules.intergreen(link, foe))
        keep_walk_times(row, self._groups)


def joined_up(row: Row) -> Phasing:
    """Return the row with one phase for each run of phases that show the same state."""
    phases = []
    for state, run in groupby(row, lambda phase: phase.state):
        times = [(phase.duration, phase.shortest, phase.longest, phase.on_call) for phase in run]
        duration, shortest, longest, on_call = (round(sum(column), 3) for column in zip(*times, strict=True))
        phases.append(Phase(state, duration, shortest, longest, on_call=on_call))
    return tuple(phases)


def _lengthen(row: list[Phase], span: Sequence[int], needed: float) -> None:
    missing = needed - sum(row[p].least_shown for p in span)
    stages = [p for p in span if row[p].adjustable]
    if missing > 0 and stages:
        p = max(stages, key=lambda p: row[p].duration)
        least = round(row[p].least_shown + missing, 3)
        shortest = max(row[p].shortest, least)
        row[p] = replace(row[p], shortest=shortest, on_call=round(shortest - least, 3))
