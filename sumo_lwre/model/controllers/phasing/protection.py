"""The turns that lose their protected green under a phasing, and what published guidance says of that.

The limits on the product of volumes are the Highway Capacity Manual's. The others are from the decision tree for left
turns in NCHRP Report 457, and the Minnesota Department of Transportation's Traffic Signal Timing and Coordination
Manual. The limit on speed is this package's own.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from sumo_lwre.model.junctions import Approach, Turn, signal_approaches
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.roads import Roads
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signal_groups import FAST_ROAD
from sumo_lwre.model.signals import Phasing, Signal

HOUR, QUARTER = 3600.0, 900.0
MOST_PRODUCT = {1: 50_000, 2: 90_000, 3: 110_000}  # of the turning and the opposing veh/h, by opposing through lanes
MOST_TURNING = 240.0  # veh/h

Volumes = Mapping[tuple[str, str], Sequence[float]]
"""For each turn from one edge to another, the veh/h in each hour that begins on a quarter of the window."""


class PermittedTurn(NamedTuple):
    """A `turn` that has to go through gaps. Volumes are in veh/h, in the hour in which their product is highest.

    `opposing` is the through and near-side traffic of the approaches that it waits for. That has `opposing_lanes` for
    through traffic, and a limit of `speed` m/s. `most_turning` is the turn's volume in its own busiest hour.
    """

    name: str
    turn: Turn
    turning: float
    opposing: float
    opposing_lanes: int
    speed: float
    most_turning: float

    @property
    def needs_protection(self) -> str:
        """Why guidance calls for a protected green, or empty if it does not."""
        if not self.opposing_lanes or not self.most_turning:
            return ""
        if self.opposing_lanes > max(MOST_PRODUCT):
            return f"it crosses {self.opposing_lanes} lanes"
        if len(self.turn.lanes) > 1:
            return f"it turns from {len(self.turn.lanes)} lanes"
        if self.speed >= FAST_ROAD:
            return f"the opposing traffic may drive at {3.6 * self.speed:.0f} km/h"
        if self.most_turning > MOST_TURNING:
            return f"over {MOST_TURNING:g} veh/h turn"
        if self.turning * self.opposing > (most := MOST_PRODUCT[self.opposing_lanes]):
            return f"the product of its volumes is over {most:,}"
        return ""


def hourly_volumes(scenario: Scenario, run: Recording) -> Volumes:
    """Count the vehicles that want each turn, by their departure. A window under an hour is scaled up to one."""
    begin, end = scenario.begin, min(run.end, scenario.last_departure)
    length = min(HOUR, max(end - begin, 1.0))
    starts = [begin + n * QUARTER for n in range(int(max(end - begin - length, 0.0) // QUARTER) + 1)]
    volumes: dict[tuple[str, str], list[float]] = defaultdict(lambda: [0.0] * len(starts))
    for journey in run.journeys:
        hours = [n for n, start in enumerate(starts) if start <= journey.depart <= start + length]
        for turn in pairwise(journey.edges):
            for n in hours:
                volumes[turn][n] += HOUR / length
    return dict(volumes)


def turn_name(approach: Approach, turn: Turn) -> str:
    """Such as NBL, for the northbound left turn."""
    return approach.code + turn.kind[0].upper()


def unprotected_links(signal: Signal, phasing: Phasing) -> set[int]:
    """Return the links that have priority at some time in the own program, and never in this phasing."""
    own, new = (
        {link for phase in row for link, letter in enumerate(phase.state) if letter == "G"}
        for row in (signal.phases, phasing or signal.phases)
    )
    return own - new


def unprotected_turns(roads: Roads, signal: Signal, phasing: Phasing, volumes: Volumes) -> Iterator[PermittedTurn]:
    """Yield the turns that lose their protected green. A U-turn counts with the turn that waits in the same lanes."""
    links, approaches = unprotected_links(signal, phasing), signal_approaches(roads).get(signal.id, ())
    every = [turn for approach in approaches for turn in approach.turns]
    near_side = "left" if roads.left_hand else "right"
    for approach in approaches:
        for group in approach.groups:
            lost = [turn for turn in group.turns if links.intersection(turn.link_indices)]
            across = sorted((turn for turn in lost if turn.kind not in ("through", near_side)), key=_is_u_turn)
            for turns in filter(None, [across, *([turn] for turn in lost if turn not in across)]):
                crossed = set().union(*(_crossed_links(signal, turn) for turn in turns))
                throughs = [turn for turn in every if crossed.intersection(turn.link_indices)]
                edges = {through.edge for through in throughs}
                oncoming = [turn for turn in every if turn.edge in edges and turn.kind in ("through", near_side)]
                turning, opposing = _summed(turns, volumes), _summed(oncoming, volumes)
                peak = max(zip(turning, opposing, strict=True), key=lambda pair: (pair[0] * pair[1], *pair))
                speeds = [roads.edges[turn.edge].lanes[lane].speed for turn in throughs for lane in turn.lanes]
                name = " and ".join(dict.fromkeys(turn_name(approach, turn) for turn in turns))
                yield PermittedTurn(name, turns[0], *peak, len(speeds), max(speeds, default=0.0), max(turning))


def _is_u_turn(turn: Turn) -> bool:
    return turn.kind == "U-turn"


def _summed(turns: Sequence[Turn], volumes: Volumes) -> list[float]:
    hours = len(next(iter(volumes.values()), [0.0]))
    return [sum(volumes[turn.key][n] for turn in turns if turn.key in volumes) for n in range(hours)]


def _crossed_links(signal: Signal, turn: Turn) -> set[int]:
    """Return the through links that have green while the turn must give way to them."""
    return {
        through
        for link in turn.link_indices
        for through in signal.groups.opposing.get(link, ())
        if any(state[link] == "g" and state[through] in "Gg" for state in signal.states)
    }


def lost_protections(scenario: Scenario, plan: Plan, own_run: Recording) -> dict[str, list[PermittedTurn]]:
    """Return, by signal, the turns that the plan leaves without a protected green."""
    rephased = [s for s in scenario.signals if s.id in plan.timings and plan.timings[s.id].phasing]
    volumes = hourly_volumes(scenario, own_run) if rephased else {}
    found = {s.id: list(unprotected_turns(scenario.roads, s, plan.timings[s.id].phasing, volumes)) for s in rephased}
    return {name: turns for name, turns in found.items() if turns}


def protection_summary(lost: Mapping[str, Sequence[PermittedTurn]]) -> list[dict[str, object]]:
    """Return the rows of `unprotected_turns` in a summary.json."""
    return [
        {
            "signal": signal,
            "turn": own.name,
            "edge": own.turn.edge,
            "to_edge": own.turn.to_edge,
            "veh_per_h": own.turning,
            "opposing_veh_per_h": own.opposing,
            "opposing_lanes": own.opposing_lanes,
            "opposing_speed": own.speed,
            "needs_protection": own.needs_protection or None,
        }
        for signal, turns in lost.items()
        for own in turns
    ]


def protection_warning(lost: Mapping[str, Sequence[PermittedTurn]]) -> str:
    """Say what an engineer must weigh before these protections go, or nothing if none does."""
    turns = [turn for own in lost.values() for turn in own]
    if not turns:
        return ""
    against = sum(bool(turn.needs_protection) for turn in turns)
    guidance = f", and published guidance calls for protection of {against}" if against else ""
    return (
        f"The plan takes the protected green from {len(turns)} turn{'s' if turns[1:] else ''} at {len(lost)}"
        f" signal{'s' if len(lost) > 1 else ''}{guidance}. SUMO does not measure the risk of crashes: check their crash"
        " records and sight distances."
    )
