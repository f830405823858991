"""Yellows and all-reds by the ITE's kinematic formula, and where the existing timings give less than is needed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.controllers.longer_clearances import Clearance
from sumo_lwre.model.junctions import for_motors, signal_approaches
from sumo_lwre.model.roads import Connection, Roads
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal

REACTION = 1.0  # seconds
BRAKING, GRAVITY = 3.05, 9.81  # m/s²
CAR_LENGTH = 6.1  # metres
TURNING_SPEED = 11.2  # m/s, or 25 mph
LEAST_YELLOW = 3.0
STEEPEST = 0.1  # the formula is for small grades
SLACK = 0.45  # seconds that a clearance may lack without a warning, since timings are rounded
MOST_NAMED = 3


class Shortfall(NamedTuple):
    """At this `signal`, something lacks so many `seconds`. `text` says what."""

    seconds: float
    signal: str
    text: str


def ite_clearance(roads: Roads, way: Connection) -> Clearance:
    """Return Y = t + v / (2a + 2Gg) and R = (W + L) / v, to a tenth of a second.

    v is the speed limit, or a turn's speed if that is lower, and W is the length of the way across the junction.
    """
    edge = roads.edges[way.from_edge]
    speed = max(1.0, edge.lanes[way.from_lane].speed)
    if way.direction != "s":
        speed = min(speed, TURNING_SPEED)
    grade = max(-STEEPEST, min(edge.grade, STEEPEST))
    yellow = REACTION + speed / (2 * BRAKING + 2 * grade * GRAVITY)
    return Clearance(round(max(yellow, LEAST_YELLOW), 1), round((way.length + CAR_LENGTH) / speed, 1))


def clearance_warnings(scenario: Scenario) -> list[str]:
    """Return a sentence on the existing splits that are too short for walkers, and one on short clearances."""
    real = [signal for signal in scenario.signals if signal.id not in scenario.guessed and signal.kind != "off"]
    through = [way for way in scenario.roads.connections if way.signal and way.direction == "s"]
    by_signal: dict[str, list[Connection]] = {}
    for way in (way for way in through if for_motors(scenario.roads, way)):
        by_signal.setdefault(way.signal, []).append(way)
    walks = [short for signal in real for short in _short_walks(signal)]
    clearances = [short for s in real for short in _short_clearances(scenario, s, by_signal.get(s.id, []))]
    sentences = (
        _sentence(scenario, walks, "splits are too short for walk and flashing don't-walk", "full_walk_times = true"),
        _sentence(
            scenario,
            clearances,
            "yellows or all-reds fall short of the ITE formula",
            'yellow = "ite" and all_red = "ite"',
        ),
    )
    return list(filter(None, sentences))


def _short_walks(signal: Signal) -> Iterator[Shortfall]:
    for link, green in controller_of(signal).walkers_greens().items():
        if (needed := signal.groups.walks[link].seconds) > round(green, 1):
            yield Shortfall(needed - green, signal.id, f"{round(green, 1):g} s of green for {needed:g} s")


def _short_clearances(scenario: Scenario, signal: Signal, ways: Sequence[Connection]) -> Iterator[Shortfall]:
    steps = controller_of(signal).nominal_phases()
    headings = {approach.edge: approach.code for approach in signal_approaches(scenario.roads).get(signal.id, ())}
    for way in ways:
        needed, yellow = ite_clearance(scenario.roads, way), _least_yellow(steps, way.link_index)
        gaps = [seconds for (link, _), seconds in signal.groups.intergreens.items() if link == way.link_index]
        if yellow is None:
            continue
        all_red = max(0.0, min(gaps) - yellow) if gaps else needed.all_red
        lacking = max(needed.yellow - yellow, sum(needed) - yellow - all_red)
        if lacking > SLACK:
            own, wanted = f"{round(yellow, 1):g} + {round(all_red, 1):g} s", f"{needed.yellow:g} + {needed.all_red:g} s"
            heading = headings.get(way.from_edge, "a street")
            yield Shortfall(lacking, signal.id, f"{heading} has {own} for {wanted}")


def _least_yellow(steps: Sequence[tuple[str, float]], link: int) -> float | None:
    """Return the shortest yellow after any green of the link, or None if no green of it ends."""
    yellows = []
    for p, (state, _) in enumerate(steps):
        if steps[p - 1][0][link] in "Gg" and state[link] in "yYrs":
            following = takewhile(lambda step: step[0][link] in "yY", [*steps[p:], *steps[:p]])
            yellows.append(sum(seconds for _, seconds in following))
    return min(yellows, default=None)


def _sentence(scenario: Scenario, shortfalls: Sequence[Shortfall], what: str, rule: str) -> str:
    """Name the worst shortfall of the few signals that have the worst."""
    worst = {short.signal: short for short in sorted(shortfalls)}
    if not worst:
        return ""
    named = sorted(worst.values(), reverse=True)[:MOST_NAMED]
    cases = "; ".join(f"at {scenario.names.label(short.signal)}, {short.text}" for short in named)
    where = f"{len(worst)} signal{'s' if len(worst) > 1 else ''}"
    return f"the existing {what} at {where}: {cases}. A plan lengthens them only with {rule} in the rules."
