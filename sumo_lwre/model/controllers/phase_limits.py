"""The safety rules, as the shortest and longest time that each phase of a program may be given.

A rule that spans several phases, such as an intergreen, is shared out among them here. So the search, the MILP,
adaptive control and the reading of plans need to know nothing but these limits.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace

from sumo_lwre.model.controllers.written import WrittenPhase
from sumo_lwre.model.signal_groups import Crosswalk, SignalGroups, served
from sumo_lwre.model.signals import MIN_GREEN, Phase, is_green_stage

LONGEST_INTERGREEN = 15.0  # a longer gap between two foes' greens is a stage of its own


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


def keep_walking_times(phases: list[Phase], crossings: Mapping[int, Crosswalk]) -> None:
    """Keep the time to cross in each pedestrian green, and in the clearance after it, as far as the program has it."""
    walks = [
        (run, crossing, f"the time to walk link {link}")
        for link, crossing in crossings.items()
        for run in green_runs(phases, link)
    ]
    for run, crossing, reason in walks:
        left = float(crossing.clearance)
        for p in _clearance(phases, run[-1]):
            phase = phases[p]
            if phase.adjustable and left > 0 and phase.duration <= max(left, MIN_GREEN):
                phases[p] = replace(phase, shortest=phase.duration, longest=phase.duration, reason=reason)
            elif phase.adjustable and left > phase.shortest:
                phases[p] = replace(phase, shortest=left, reason=reason)
            left -= phases[p].shortest
    for run, crossing, reason in walks:
        _share_out(phases, run, crossing.walk, [phase.duration for phase in phases], reason)


def keep_link_minima(phases: list[Phase], minima: Mapping[int, float]) -> None:
    """Keep each link's `linkMinDur`. What the durations lack goes to the green's last stage, as it does in SUMO."""
    for link, needed in minima.items():
        reason = f"the linkMinDur of link {link}"
        for run in green_runs(phases, link):
            if missing := _share_out(phases, run, needed, [phase.duration for phase in phases], reason):
                p = max(reversed(run), key=lambda p: (phases[p].adjustable, is_green_stage(phases[p].state)))
                seconds = phases[p].duration + missing
                phases[p] = Phase(phases[p].state, seconds, seconds, max(phases[p].longest, seconds), reason)


def gaps_to_foes(phases: Sequence[Phase], link: int, foes: Set[int]) -> Iterator[tuple[int, list[int]]]:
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


def own_intergreens(
    phases: Sequence[Phase], trusted: Sequence[float], foes: Mapping[int, Set[int]]
) -> dict[tuple[int, int], float]:
    """Return the least `trusted` time that the program leaves from the end of a link's green to a foe's start."""
    least: dict[tuple[int, int], float] = {}
    for link in sorted(foes):
        for foe, run in gaps_to_foes(phases, link, foes[link]):
            seconds = sum(trusted[p] for p in run)
            if seconds <= least.get((link, foe), LONGEST_INTERGREEN):
                least[link, foe] = seconds
    return least


def keep_intergreens(phases: list[Phase], trusted: Sequence[float], groups: SignalGroups) -> None:
    """Raise the minima of the phases between two foes' greens until they keep that pair's intergreen."""
    for link in sorted(groups.foes):
        for foe, run in list(gaps_to_foes(phases, link, groups.foes[link])):
            if (link, foe) in groups.intergreens:
                # A pair may meet twice in a cycle. Each gap keeps its own time, unless it holds a whole stage.
                seconds = sum(trusted[p] for p in run)
                needed = seconds if seconds <= LONGEST_INTERGREEN else groups.intergreens[link, foe]
                _share_out(phases, run, needed, trusted, f"the intergreen from link {link} to link {foe}")
