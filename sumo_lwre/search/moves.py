"""Random changes to the timings around one signal."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from math import ceil
from random import Random

from sumo_lwre.ltm.neighbours import Neighbourhood
from sumo_lwre.model.signals import Signal, stretched
from sumo_lwre.search.space import Row, SignalTiming, Solution, Space

Changes = dict[int, SignalTiming]
STEPS = (1, 1, 1, 2, 2, 3, 4, 6, 10)


class Moves:
    """`periods[s]` is the number of periods over which signal s may vary: its splits, or with `vary_cycle` its cycle.

    `elite` are other good solutions, whose parts may be taken over.
    """

    def __init__(
        self,
        space: Space,
        near: Neighbourhood,
        random: Random,
        *,
        periods: Mapping[int, int],
        vary_cycle: bool,
        hold_cycles: bool,
        elite: Sequence[Solution],
    ) -> None:
        self.space, self.near, self.random = space, near, random
        self.periods, self.vary_cycle, self.elite = periods, vary_cycle, elite
        self.at_cycle = lru_cache(maxsize=4096)(space.at_cycle)
        menu: dict[Callable[[Solution, int, Collection[int]], Changes], float] = {
            self._split: 40,
            self._offset: 20,
            self._group_offset: 12,
        }
        if periods:
            menu[self._in_time] = 80
        if not hold_cycles:
            menu |= {self._lengthen: 14, self._group_cycle: 5, self._join: 4}
        if elite:
            menu[self._graft] = 8
        if any(space.signals[s].phasings[1:] for s in space.timed):
            menu[self._rephase] = 12
        self._kinds, self._weights = list(menu), list(menu.values())

    def draw(self, settings: Solution, s: int, allowed: Collection[int]) -> Changes:
        """New safe settings for signal s, and maybe for others of the `allowed`; empty if none was found."""
        for kind in self.random.choices(self._kinds, self._weights, k=12):
            changes = {t: new for t, new in kind(settings, s, allowed).items() if new != settings[t]}
            changes = self._in_common(settings, changes, allowed)
            if changes and all(self.space.safe(t, new) for t, new in changes.items()):
                return changes
        return {}

    def perturb(self, settings: Solution, s: int) -> Changes:
        """A big change, which pays only once the signals concerned have been tuned to it."""
        group = self.cluster(s, settings, self.random.choice((1, 2, 3, 5, 8)))
        outside = [settings[u].cycle for t in group for u in self.near.coupling[t] if u not in group]
        cycle = round(settings[s].cycle * self.random.uniform(0.65, 1.5))
        if outside and self.random.random() < 0.6:
            cycle = round(self.random.choice(outside) * self.random.choice((1, 1, 1, 0.5, 2)))
        rephased = {**settings, **self._rephase(settings, s, group)}
        moved = {t: self.at_cycle(t, rephased[t], cycle) for t in group}
        shift = self.random.randrange(max(1, cycle))
        changes = self._in_common(settings, {t: _shifted(new, shift) for t, new in moved.items()}, settings)
        return changes if all(self.space.safe(t, new) for t, new in changes.items()) else {}

    def _in_common(self, settings: Solution, changes: Changes, allowed: Collection[int]) -> Changes:
        """A new cycle goes to all signals that must share it. Empty if not all of them are `allowed` to change."""
        for members in self.space.groups.values():
            cycle = next((changes[s].cycle for s in members if s in changes), None)
            apart = [s for s in members if cycle and changes.get(s, settings[s]).cycle != cycle]
            if any(s not in allowed for s in apart):
                return {}
            changes = changes | {s: self.at_cycle(s, changes.get(s, settings[s]), cycle) for s in apart}
        return changes

    def cluster(self, s: int, allowed: Collection[int], size: int) -> list[int]:
        """Up to `size` signals, grown from s along the heavier streams."""
        group, front = [s], dict(self.near.coupling[s])
        while len(group) < size and (front := {t: w for t, w in front.items() if t in allowed and t not in group}):
            t = self.random.choices(list(front), [w * w for w in front.values()])[0]
            group.append(t)
            for u, weight in self.near.coupling[t].items():
                front[u] = front.get(u, 0.0) + weight
        return group

    def _in_step(self, settings: Solution, s: int, allowed: Collection[int], size: int) -> list[int]:
        cycle = settings[s].cycle
        return self.cluster(s, {t for t in allowed if settings[t].cycle in (cycle, cycle / 2, cycle * 2)}, size)

    def _step(self) -> int:
        return self.random.choice(STEPS) * self.random.choice((-1, 1))

    def _transfer(self, signal: Signal, rows: Sequence[Row], chosen: range) -> tuple[tuple[Row, ...], int, int, float]:
        """Give seconds of one stage to another, in the chosen rows: the rows, both stages and the seconds."""
        spare = [min(rows[n][p] for n in chosen) - signal.phases[p].shortest for p in signal.stages]
        if len(signal.stages) < 2 or max(spare) <= 0:
            return tuple(rows), 0, 0, 0.0
        giver = self.random.choices(signal.stages, [min(seconds, 3) for seconds in spare])[0]
        taker = self.random.choice([p for p in signal.stages if p != giver])
        seconds = min(self.random.choice(STEPS), spare[signal.stages.index(giver)])
        moved = (
            _plus(_plus(row, giver, -seconds), taker, seconds) if n in chosen else row for n, row in enumerate(rows)
        )
        return tuple(moved), giver, taker, seconds

    def _split(self, settings: Solution, s: int, allowed: Collection[int]) -> Changes:
        old, signal = settings[s], self.space.signal(s, settings[s])
        rows, giver, taker, seconds = self._transfer(signal, old.rows, range(len(old.rows)))
        if self.vary_cycle:
            rows = tuple(stretched(signal, rows[0], sum(row)) for row in rows)
        # Either the phases between the two stages move, or all the others do.
        shift = self.random.choice((0, seconds if giver < taker else -seconds))
        return {s: _shifted(replace(old, rows=rows), round(shift))}

    def _rephase(self, settings: Solution, s: int, allowed: Collection[int]) -> Changes:
        others = [phasing for phasing in self.space.signals[s].phasings if phasing != settings[s].phasing]
        return {s: self.space.in_phasing(s, settings[s], self.random.choice(others))} if others else {}

    def _in_time(self, settings: Solution, s: int, allowed: Collection[int]) -> Changes:
        if s not in self.periods:
            return {}
        count = self.periods[s]
        first = self.random.randrange(count)
        chosen = range(first, min(count, first + self.random.choice((1, 1, 2, 3, count))))
        if not self.vary_cycle:
            rows = self._transfer(self.space.signal(s, settings[s]), _spread(settings[s].rows, count), chosen)[0]
            return {s: replace(settings[s], rows=_gathered(rows))}
        changes, step = {}, 2 * self._step()
        for t in self._in_step(settings, s, allowed, len(settings)):
            old, signal = _spread(settings[t].rows, count), self.space.signal(t, settings[t])
            rows = tuple(stretched(signal, old[0], sum(r) + step) if n in chosen else r for n, r in enumerate(old))
            changes[t] = replace(settings[t], rows=_gathered(rows))
        return changes

    def in_period(self, setting: SignalTiming, s: int, n: int) -> Changes:
        """Other splits for period n alone; empty if they would not be safe."""
        rows = self._transfer(self.space.signal(s, setting), _spread(setting.rows, self.periods[s]), range(n, n + 1))[0]
        new = replace(setting, rows=_gathered(rows))
        return {s: new} if new != setting and self.space.safe(s, new) else {}

    def _any_shift(self, cycle: float) -> int:
        return self._step() if self.random.random() < 0.6 else self.random.randrange(ceil(cycle))

    def _offset(self, settings: Solution, s: int, allowed: Collection[int]) -> Changes:
        if not self.near.coupling[s]:
            return {}
        return {s: _shifted(settings[s], self._any_shift(settings[s].cycle))}

    def _group_offset(self, settings: Solution, s: int, allowed: Collection[int]) -> Changes:
        group = self._in_step(settings, s, allowed, self.random.choice((2, 2, 3, 4, 6, 10)))
        shift = self._any_shift(settings[s].cycle)
        return {t: _shifted(settings[t], shift) for t in group} if len(group) > 1 else {}

    def _lengthen(self, settings: Solution, s: int, allowed: Collection[int]) -> Changes:
        """Change the cycle through one stage at each signal that runs in step, so that they stay in step."""
        step, changes = self._step(), {}
        for t in self._in_step(settings, s, allowed, self.random.choice((1, len(settings), len(settings)))):
            old, signal = settings[t], self.space.signal(t, settings[t])
            spare = [old.rows[0][p] - signal.phases[p].shortest + (step > 0) for p in signal.stages]
            if max(spare) > 0:
                p = self.random.choices(signal.stages, spare)[0]
                seconds = round(step * old.cycle / settings[s].cycle)
                changes[t] = replace(old, rows=tuple(_plus(row, p, seconds) for row in old.rows))
        return {} if self.vary_cycle and any(len(new.rows) > 1 for new in changes.values()) else changes

    def _group_cycle(self, settings: Solution, s: int, allowed: Collection[int]) -> Changes:
        factor = 1 + 2 * self._step() / settings[s].cycle
        group = self._in_step(settings, s, allowed, self.random.choice((3, 6, len(settings), len(settings))))
        return {t: self.at_cycle(t, settings[t], round(settings[t].cycle * factor)) for t in group if factor > 0.5}

    def _join(self, settings: Solution, s: int, allowed: Collection[int]) -> Changes:
        """Take a neighbour's cycle, or half or twice it."""
        neighbours = self.near.coupling[s]
        if not neighbours:
            return {}
        t = self.random.choices(list(neighbours), list(neighbours.values()))[0]
        cycle = settings[t].cycle * self.random.choice((1, 1, 0.5, 2))
        return {s: _shifted(self.at_cycle(s, settings[s], round(cycle)), self.random.randrange(ceil(cycle)))}

    def _graft(self, settings: Solution, s: int, allowed: Collection[int]) -> Changes:
        other = self.random.choice(self.elite)
        shift = self.random.randrange(ceil(other[s].cycle))
        return {t: _shifted(other[t], shift) for t in self.cluster(s, allowed, self.random.choice((1, 2, 3, 5, 8)))}


def changed_periods(old: SignalTiming, new: SignalTiming, count: int) -> list[int]:
    """The periods, of `count`, in which two settings differ. A new offset, cycle or phasing changes all."""
    pairs = list(zip(_spread(old.rows, count), _spread(new.rows, count), strict=True))
    if (old.offset, old.phasing) != (new.offset, new.phasing) or any(abs(sum(a) - sum(b)) > 1e-6 for a, b in pairs):
        return list(range(count))
    return [n for n, (a, b) in enumerate(pairs) if a != b]


def patched(old: SignalTiming, new: SignalTiming, periods: Collection[int], count: int) -> SignalTiming:
    """The old setting, with the new one's offset and its rows for these periods."""
    if old.phasing != new.phasing:
        return new
    pairs = enumerate(zip(_spread(old.rows, count), _spread(new.rows, count), strict=True))
    return replace(new, rows=_gathered(tuple(b if n in periods else a for n, (a, b) in pairs)))


def _plus(row: Row, p: int, seconds: float) -> Row:
    return (*row[:p], round(row[p] + seconds, 6), *row[p + 1 :])


def _shifted(setting: SignalTiming, seconds: float) -> SignalTiming:
    return replace(setting, offset=(setting.offset + seconds) % setting.cycle)


def _spread(rows: tuple[Row, ...], count: int) -> tuple[Row, ...]:
    return rows + rows[-1:] * (count - len(rows))


def _gathered(rows: tuple[Row, ...]) -> tuple[Row, ...]:
    return rows if len(set(rows)) > 1 else rows[:1]
