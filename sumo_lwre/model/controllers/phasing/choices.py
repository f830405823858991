"""The phasings among which a plan may choose at each signal."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice

from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.controllers.phasing.protection import Volumes, hourly_volumes, unprotected_links, unprotected_turns
from sumo_lwre.model.controllers.phasing.rephased import rephased
from sumo_lwre.model.controllers.phasing.rows import RowMaker, joined_up
from sumo_lwre.model.junctions import Approach, signal_approaches
from sumo_lwre.model.limits import TOLERANCE
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.roads import Roads
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signal_groups import served
from sumo_lwre.model.signals import MIN_GREEN, Phase, Phasing, Signal

MOST_PHASINGS = 24  # at one signal; those that only drop or add stages come before those that also move them

Stages = tuple[Phase, ...]


def with_phasings(scenario: Scenario, run: Recording) -> Scenario:
    """Return the scenario with each signal's choice of phasings. The `run` tells the volumes of its turns."""
    if all(signal.rephasing == "keep" for signal in scenario.signals):
        return scenario
    volumes = hourly_volumes(scenario, run)
    signals = (replace(signal, phasings=phasings(scenario.roads, signal, volumes)) for signal in scenario.signals)
    return replace(scenario, signals=tuple(signals))


def with_fewer_stages(scenario: Scenario, run: Recording, pinned: Collection[str]) -> Scenario:
    """Return the scenario with only those choices of `--phasing free` that drop stages, except at `pinned` signals."""
    volumes = hourly_volumes(scenario, run)

    def freed(signal: Signal) -> Signal:
        if signal.id in pinned or signal.left_alone or controller_of(signal).why_no_other_phasing:
            return signal
        fewer = list(_without_turn_stages(_default_stages(signal)))
        free = replace(signal, rephasing="free")
        return replace(signal, phasings=_allowed(scenario.roads, free, volumes, fewer)) if fewer else signal

    return replace(scenario, signals=tuple(map(freed, scenario.signals)))


def phasings(roads: Roads, signal: Signal, volumes: Volumes) -> tuple[Phasing, ...]:
    """Return the signal's default phasing, and then the others that are safe and that its rules allow."""
    if signal.rephasing == "keep" or signal.left_alone:
        return signal.phasings
    sets = [own := _default_stages(signal)]
    if signal.rephasing == "free":
        sets += [
            *_without_turn_stages(own),
            *_with_turn_stages(signal, own, signal_approaches(roads).get(signal.id, ())),
        ]
    orders = dict.fromkeys([*sets, *(order for stages in sets for order in _other_orders(stages))])
    return _allowed(roads, signal, volumes, orders)


def _default_stages(signal: Signal) -> Stages:
    return tuple(phase for phase in joined_up(signal.phasings[0] or signal.phases) if phase.adjustable)


def _allowed(roads: Roads, signal: Signal, volumes: Volumes, orders: Iterable[Stages]) -> tuple[Phasing, ...]:
    """Return the default phasing, and a row for each of these orders of stages that can have one."""
    base, free = rephased(signal, signal.phasings[0]), signal.rephasing == "free"
    maker, approaches = RowMaker(base), signal_approaches(roads).get(signal.id, ())

    def rows(stages: Stages) -> Iterator[Phasing]:
        """Yield the rows for these stages, the one with most green first."""
        if free:
            yield maker.row(_with_overlaps(base, stages, approaches), overlap=True)
            yield maker.row(stages, overlap=True)
        yield maker.row(stages)

    def is_allowed(row: Phasing) -> bool:
        is_trap = signal.makes_yellow_trap([phase.state for phase in row])
        if (
            is_trap
            or sum(phase.adjustable for phase in row) < 2
            or not _fits_cycle(base, row)
            or any(maker.rules.faults(row))
        ):
            return False
        if (lost := unprotected_links(signal, row)) and (not free or not lost.isdisjoint(signal.protected_links)):
            return False
        turns = unprotected_turns(roads, signal, row, volumes) if signal.protection_guidance else ()
        return not any(turn.needs_protection for turn in turns)

    allowed = (next(filter(is_allowed, rows(stages)), ()) for stages in orders if stages[1:])
    new = (row for row in allowed if row and _loop(row) != _loop(joined_up(base.phases)))
    return (signal.phasings[0], *{_loop(row): row for row in islice(new, MOST_PHASINGS)}.values())


def _loop(row: Phasing) -> tuple[str, ...]:
    """Return the states in a form that is the same wherever the cycle starts."""
    states = tuple(phase.state for phase in row)
    return min(states[p:] + states[:p] for p in range(len(states)))


def _other_orders(stages: Stages) -> Iterator[Stages]:
    """Yield the reverse order, in which turns that lagged lead, and each in which two neighbours change places."""
    if len(stages) < 3:
        return
    yield stages[0], *stages[:0:-1]
    for n in range(len(stages)):
        order = list(stages)
        order[n - 1], order[n] = order[n], order[n - 1]
        first = order.index(stages[0])
        yield *order[first:], *order[:first]


def _without_turn_stages(stages: Stages) -> Iterator[Stages]:
    """Yield the stages without all those that only protect turns, and then without each one or two of those."""
    spare = [n for n, stage in enumerate(stages) if any(_only_protects(stage.state, other.state) for other in stages)]
    for dropped in dict.fromkeys([tuple(spare), *combinations(spare, 1), *combinations(spare, 2)]):
        if dropped and len(stages) - len(dropped) >= 2:
            yield tuple(stage for n, stage in enumerate(stages) if n not in dropped)


def _only_protects(state: str, main: str) -> bool:
    """Tell whether a state serves only some links of the `main` one, and gives priority to one that yields there."""
    return served([state]) < served([main]) and any(a + b == "Gg" for a, b in zip(state, main, strict=True))


def _with_turn_stages(signal: Signal, stages: Stages, approaches: Sequence[Approach]) -> Iterator[Stages]:
    """Yield the stages with one more, which leads a main stage and protects turns that so far only go through gaps.

    It serves one whole approach, or the turns of all approaches if they have their own lanes.
    """
    never_first = {link for link in signal.groups.opposing if all(state[link] != "G" for state in signal.states)}
    shortest = max(MIN_GREEN, min(stage.least_shown for stage in stages))
    for n, main in enumerate(stages):
        going = served([main.state])
        waiting = {link for link in never_first & going if going.intersection(signal.groups.opposing[link])}
        lane_groups = [links for approach in approaches for links in _lane_groups(approach)]
        whole_approaches = [going & set().union(*_lane_groups(approach)) for approach in approaches]
        turning_lanes = set().union(*(links for links in lane_groups if links <= waiting))
        for links in (*whole_approaches, turning_lanes):
            if links & waiting:
                state = "".join("G" if link in links else "r" for link in range(len(main.state)))
                yield *stages[:n], Phase(state, shortest, shortest, main.longest), *stages[n:]


def _lane_groups(approach: Approach) -> list[set[int]]:
    """Return the links of each set of turns that share lanes."""
    return [{link for turn in group.turns for link in turn.link_indices} for group in approach.groups]


def _with_overlaps(signal: Signal, stages: Stages, approaches: Sequence[Approach]) -> Stages:
    """Let lanes that have priority in one stage go on through its neighbours, where none of their foes has green."""
    foes, states = signal.groups.foes, [stage.state for stage in stages]
    for links in (links for approach in approaches for links in _lane_groups(approach)):
        # A link without foes is stopped for a reason that the network does not show.
        if not all(foes.get(link) for link in links):
            continue
        has_priority = [all(state[link] == "G" for link in links) for state in states]
        for n, state in enumerate(states):
            beside = has_priority[n - 1] or has_priority[(n + 1) % len(states)]
            is_clear = all(state[link] == "r" and all(state[foe] == "r" for foe in foes[link]) for link in links)
            if beside and is_clear:
                states[n] = "".join("G" if link in links else letter for link, letter in enumerate(state))
    return tuple(replace(stage, state=state) for stage, state in zip(stages, states, strict=True))


def _fits_cycle(signal: Signal, row: Phasing) -> bool:
    """Tell whether the row can have a cycle within the signal's limits, and every one of them if that is common."""
    shortest, longest = sum(phase.shortest for phase in row), sum(phase.longest for phase in row)
    low, high = signal.least_cycle, signal.cycle_limit
    if signal.cycle_group:
        low, high = high, low
    return shortest <= high + TOLERANCE and longest >= low and all(p.shortest <= p.longest for p in row)
