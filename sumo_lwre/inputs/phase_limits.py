"""The safety rules, as the shortest and longest time that each phase of a program may be given.

A rule that spans several phases, such as an intergreen, is shared out among them here. So the search, the MILP,
adaptive control and the reading of plans need to know nothing but these limits.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace

from sumo_lwre.model.signals import MIN_GREEN, Phase, is_green_stage

WALKING_SPEED = 1.2
LONGEST_INTERGREEN = 15.0  # a longer gap between two foes' greens is a stage of its own


@dataclass(frozen=True)
class WrittenPhase:
    """A phase as its file has it."""

    state: str
    duration: float
    min_dur: float | None = None
    max_dur: float | None = None

    def as_actuated(self) -> WrittenPhase:
        """An actuated controller never shows `duration`, only a time from `minDur` to `maxDur`."""
        if self.min_dur is None:
            return self
        most = math.inf if self.max_dur is None else self.max_dur
        return replace(self, duration=max(min(self.duration, most), self.min_dur) or self.duration)

    @property
    def trusted(self) -> float:
        """The least time that the program's author allowed it."""
        if self.min_dur is None or not is_green_stage(self.state):
            return self.duration
        return min(self.duration, self.min_dur)


def own_limits(phase: WrittenPhase, cycle_limit: float, *, respect_max_dur: bool) -> Phase:
    """What the phase needs for itself, whatever comes before and after."""
    state, duration = phase.state, phase.duration
    if not is_green_stage(state) or (phase.min_dur is not None and phase.min_dur == phase.max_dur):
        return Phase(state, duration, duration, duration)
    shortest = min(duration, MIN_GREEN if phase.min_dur is None else max(phase.min_dur, 1.0))
    longest = cycle_limit
    if respect_max_dur and phase.max_dur is not None:
        longest = min(cycle_limit, max(phase.max_dur, duration))
    return Phase(state, duration, shortest, longest, "" if phase.min_dur is None else "its minDur")


def served(states: Iterable[str]) -> set[int]:
    """The links that have green in any of these states."""
    return {link for state in set(states) for link, letter in enumerate(state) if letter in "Gg"}


def green_runs(phases: Sequence[Phase], link: int) -> Iterator[list[int]]:
    """Each run of phases, round the cycle, in which a link is green."""
    green = [phase.state[link] in "Gg" for phase in phases]
    for first in range(len(phases)):
        if green[first] and not green[first - 1]:
            run = [first]
            while green[following := (run[-1] + 1) % len(phases)]:
                run.append(following)
            yield run


def _share_out(phases: list[Phase], run: Sequence[int], needed: float, own: Sequence[float], reason: str) -> float:
    """Raise the minima of a run of phases towards `needed`, none above its `own` time. Gives what is still missing."""
    missing = needed - sum(phases[p].shortest for p in run)
    for p in sorted(run, key=lambda p: phases[p].shortest - own[p]):
        if (added := min(missing, own[p] - phases[p].shortest)) > 0:
            phases[p] = replace(phases[p], shortest=round(phases[p].shortest + added, 3), reason=reason)
            missing -= added
    return round(max(missing, 0.0), 3)


def _clearance(phases: Sequence[Phase], last_of_walk: int) -> Iterator[int]:
    """The phase after a pedestrian green, and those that follow before any other link turns green."""
    for step in range(1, len(phases)):
        p = (last_of_walk + step) % len(phases)
        if step > 1 and served([phases[p].state]) - served([phases[p - 1].state]):
            return
        yield p


def keep_walking_times(phases: list[Phase], crossings: Mapping[int, float]) -> None:
    """Keep the time to cross in each pedestrian green, and in the clearance after it, as far as the program has it."""
    walks = [
        (run, math.ceil(length / WALKING_SPEED), f"the time to walk link {link}")
        for link, length in crossings.items()
        for run in green_runs(phases, link)
    ]
    for run, needed, reason in walks:
        left = float(needed)
        for p in _clearance(phases, run[-1]):
            phase = phases[p]
            if phase.adjustable and left > 0 and phase.duration <= max(left, MIN_GREEN):
                phases[p] = replace(phase, shortest=phase.duration, longest=phase.duration, reason=reason)
            elif phase.adjustable and left > phase.shortest:
                phases[p] = replace(phase, shortest=left, reason=reason)
            left -= phases[p].shortest
    for run, needed, reason in walks:
        _share_out(phases, run, needed, [phase.duration for phase in phases], reason)


def keep_link_minima(phases: list[Phase], minima: Mapping[int, float]) -> None:
    """Keep each link's `linkMinDur`. What the durations lack goes to the green's last stage, as it does in SUMO."""
    for link, needed in minima.items():
        reason = f"the linkMinDur of link {link}"
        for run in green_runs(phases, link):
            if missing := _share_out(phases, run, needed, [phase.duration for phase in phases], reason):
                p = max(reversed(run), key=lambda p: (phases[p].adjustable, is_green_stage(phases[p].state)))
                seconds = phases[p].duration + missing
                phases[p] = Phase(phases[p].state, seconds, seconds, max(phases[p].longest, seconds), reason)


def _gaps(phases: Sequence[Phase], link: int, foes: Set[int]) -> Iterator[tuple[int, list[int]]]:
    """Each foe that starts after a green of the link has ended, with the phases between the two."""
    for run in green_runs(phases, link):
        between: list[int] = []
        waiting, protected = set(foes), set[int]()
        p = (run[-1] + 1) % len(phases)
        while phases[p].state[link] not in "Gg":
            before, state = phases[p - 1].state, phases[p].state
            if any(state[foe] != "G" for foe in protected):  # a foe has had a whole green, with its own intergreen
                break
            for foe in sorted(waiting & served([state]) - served([before])):
                waiting.remove(foe)
                yield foe, list(between)
            protected |= {foe for foe in foes if state[foe] == "G" != before[foe]}
            between.append(p)
            p = (p + 1) % len(phases)


def keep_intergreens(phases: list[Phase], trusted: Sequence[float], foes: Mapping[int, Set[int]]) -> None:
    """From the end of a link's green to the start of a foe's, keep the `trusted` time of the phases between."""
    for link in sorted(foes):
        gaps = [(foe, run, sum(trusted[p] for p in run)) for foe, run in _gaps(phases, link, foes[link])]
        for foe, run, seconds in gaps:
            # A pair may meet twice in a cycle. Where a stage lies between them, it needs what it has the other time.
            least = min(other for same, _, other in gaps if same == foe)
            if least <= LONGEST_INTERGREEN:
                needed = seconds if seconds <= LONGEST_INTERGREEN else least
                _share_out(phases, run, needed, trusted, f"the intergreen from link {link} to link {foe}")
