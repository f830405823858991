"""Walk and flashing don't-walk, as limits on a plan's splits.

SUMO's programs have no place for them, so they stand in the parameters `walk:LINK` and `dontWalk:LINK`. They bind the
longest green of a phase, and not its minimum: a controller with detectors shows them only when a walker asks.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sumo_lwre.model.controllers.nema.rings import RingPhase, Rings
from sumo_lwre.model.controllers.phase_limits import green_runs
from sumo_lwre.model.controllers.written import WrittenProgram
from sumo_lwre.model.limits import TOLERANCE
from sumo_lwre.model.signal_groups import SignalGroups, WalkTime
from sumo_lwre.model.signals import Phase, is_green_stage

WALK_KEY, DONT_WALK_KEY = "walk:{}", "dontWalk:{}"


def written_walks(program: WrittenProgram) -> dict[int, WalkTime]:
    """Return the walk times that the program's parameters give, by link."""
    walks = {}
    for link in range(len(program.phases[0].state)):
        walk, dont_walk = (max(0.0, program.times.get(key.format(link), 0.0)) for key in (WALK_KEY, DONT_WALK_KEY))
        if walk or dont_walk:
            walks[link] = WalkTime(walk, dont_walk)
    return walks


def _spans(phases: Sequence[Phase], groups: SignalGroups, link: int) -> Iterator[tuple[list[int], list[int]]]:
    """Yield each green of the link, and the phases from its start until the flashing don't-walk must be over."""
    runs = list(green_runs(phases, link))
    if link not in groups.crossings:  # the walkers go with only one of a vehicle link's greens
        yield from ((run, run) for run in sorted(runs, key=lambda run: -sum(phases[p].duration for p in run))[:1])
        return
    for run in runs:
        span = list(run)
        while (p := (span[-1] + 1) % len(phases)) not in span and not _ends_walk(phases, groups, link, p):
            span.append(p)
        while len(span) > len(run) and "y" in phases[span[-1]].state.lower():
            span.pop()
        yield run, span


def _ends_walk(phases: Sequence[Phase], groups: SignalGroups, link: int, p: int) -> bool:
    """Tell whether the phase starts a foe's green or the link's own, or is the all-red after the traffic's yellow."""
    before, state = phases[p - 1].state, phases[p].state
    starts = any(state[other] in "Gg" and before[other] not in "Gg" for other in (link, *groups.foes.get(link, ())))
    return starts or ("y" in before.lower() and not is_green_stage(state) and "y" not in state.lower())


def walkers_greens(phases: Sequence[Phase], groups: SignalGroups) -> dict[int, float]:
    """Return, for each link that has walk times, the seconds that a row of phases leaves for them."""
    seconds = {
        link: [sum(phases[p].duration for p in span) for _, span in _spans(phases, groups, link)]
        for link in groups.walks
    }
    return {link: min(own) for link, own in seconds.items() if own}


def keep_walk_times(phases: list[Phase], groups: SignalGroups) -> list[int]:
    """Raise the shortest times of a row's phases until every walk and flashing don't-walk fits.

    Returns the links whose times bind in full, but do not fit.
    """
    unmet = []
    for link, time in groups.walks.items():
        for run, span in list(_spans(phases, groups, link)):
            _lengthen(phases, run, time.walk, f"the walk of link {link}", in_full=time.in_full)
            _lengthen(phases, span, time.seconds, f"the walk and don't-walk of link {link}", in_full=time.in_full)
            walk, whole = (sum(phases[p].shortest for p in own) + TOLERANCE for own in (run, span))
            if time.in_full and (walk < time.walk or whole < time.seconds):
                unmet.append(link)
    return unmet


def _lengthen(phases: list[Phase], span: Sequence[int], needed: float, reason: str, *, in_full: bool) -> None:
    """Give the span the `needed` seconds, first within its phases' own durations, and the longest phase first."""
    adjustable = sorted((p for p in span if phases[p].adjustable), key=lambda p: -phases[p].duration)
    ceilings = [(p, phases[p].duration) for p in adjustable]
    if in_full:
        ceilings += [(p, phases[p].longest) for p in adjustable]
    for p, ceiling in ceilings:
        phase = phases[p]
        added = round(min(needed - sum(phases[q].shortest for q in span), ceiling - phase.shortest), 3)
        if added > 0:
            shortest = round(phase.shortest + added, 3)
            phases[p] = replace(phase, shortest=shortest, on_call=phase.on_call + added, reason=reason)


def walkers_phase(rings: Rings, link: int) -> RingPhase | None:
    """Return the NEMA phase that the walkers of this link go with: the longest of those that give it green."""
    serving = (phase for phase in rings.phases.values() if phase.state[link] in "Gg")
    return max(serving, key=lambda phase: phase.max_green, default=None)


def rings_for_walkers(rings: Rings, groups: SignalGroups) -> Rings:
    """Return the rings with the green that each phase's split must hold for its walkers."""
    needs: dict[str, float] = {}
    for link, time in groups.walks.items():
        if phase := walkers_phase(rings, link):
            seconds = time.seconds if time.in_full else min(time.seconds, phase.max_green)
            needs[phase.name] = max(seconds, needs.get(phase.name, 0.0))
    return rings.with_each(lambda phase: replace(phase, walkers=max(phase.walkers, needs.get(phase.name, 0.0))))
