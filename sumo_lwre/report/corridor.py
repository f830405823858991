"""Find the main corridor: the way through the signals that most traffic shares."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import pairwise

from sumo_lwre.model.corridor import Corridor, Route, Ways, displacement
from sumo_lwre.model.recording import Journey
from sumo_lwre.model.roads import Roads
from sumo_lwre.model.scenario import Scenario

MOST_SIGNALS = 10  # that a time-space diagram can show
LEAST_SHARE = 0.15  # of the corridor's busiest stretch, below which a stretch is no part of it
LINK_WEIGHT = 3


def main_corridors(scenario: Scenario, journeys: Iterable[Journey], most: int = MOST_SIGNALS) -> list[Corridor]:
    """Return the main corridor through at `most` so many signals, and the way back if traffic takes that.

    The list is empty if no traffic passes a signal.
    """
    ways = Ways(scenario)
    control = ways.control
    routes = Counter(part for journey in journeys for part in _onward_parts(journey.edges, ways))
    volumes: Counter[Route] = Counter()
    for route, count in routes.items():
        passes = _passes(route, control)
        for a, b in (*zip(passes, passes, strict=True), *pairwise(passes)):
            volumes[route[a : b + 2]] += count

    def best(allowed: Mapping[Route, str], against: Route = ()) -> Corridor | None:
        scored = [
            (score, count, route, first, last)
            for route, count in routes.items()
            for score, first, last in _stretches(route, allowed, volumes, most)
            if not against or _runs_against(route[first : last + 2], against, scenario.roads)
        ]
        return ways.laid_out(*max(scored)[2:]) if scored else None

    forward = best(control)
    if forward is None:
        return []
    taken = set(pairwise(forward.starts))
    others = {turn: signal for turn, signal in control.items() if signal in forward.signals and turn not in taken}
    back = best(others, tuple(forward.starts))
    return [forward, back] if back else [forward]


def _onward_parts(route: Route, ways: Ways) -> Iterable[Route]:
    """The route cut at U-turns, gaps and loops, so that each part has one position for each edge."""
    start, turns = 0, ways.turns
    for e, turn in enumerate(pairwise(route), start=1):
        if turn not in turns or turns[turn][0].direction in ("t", "T") or turn[1] in route[start:e]:
            yield route[start:e]
            start = e
    yield route[start:]


def _passes(route: Route, control: Mapping[Route, str]) -> list[int]:
    """The indices of the edges that end at a stop line."""
    return [e for e, turn in enumerate(pairwise(route)) if turn in control]


def _stretches(
    route: Route, control: Mapping[Route, str], volumes: Counter[Route], most_signals: int
) -> Iterable[tuple[int, int, int]]:
    """For each stop line, the stretch from it that stays busy: its score, and its first and last stop line.

    Vehicles that go from one signal to the next count the most, as only they gain from coordination.
    """
    passes = _passes(route, control)
    for p, first in enumerate(passes):
        last, linked, passing = first, 0, volumes[route[first : first + 2]]
        least = most = passing
        signals = [control[route[first], route[first + 1]]]
        for onward in passes[p + 1 :]:
            volume, signal = volumes[route[last : onward + 2]], control[route[onward], route[onward + 1]]
            least, most = min(least, volume), max(most, volume)
            if least < LEAST_SHARE * most or len({*signals, signal}) > most_signals:
                break
            linked += volume if signal != signals[-1] else 0
            last, passing = onward, passing + volume
            signals.append(signal)
        yield passing + LINK_WEIGHT * linked, first, last


def _runs_against(route: Route, other: Route, roads: Roads) -> bool:
    (ax, ay), (bx, by) = displacement(route, roads), displacement(other, roads)
    return ax * bx + ay * by < -0.7 * float(((ax**2 + ay**2) * (bx**2 + by**2)) ** 0.5)
