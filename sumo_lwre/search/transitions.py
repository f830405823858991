"""Join the timings that a signal runs in the periods of a day, by switches that are safe and mild."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.plan import Period, Program, Timing
from sumo_lwre.model.safety import timing_faults
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.switching import SETTLING, chained, sure_greens, switch_at, switch_faults

REACH = 480.0  # seconds from its period's begin within which a signal switches
ODD_GREEN = 8.0  # seconds away from that begin that are as bad as a second of green beyond the usual lengths
OFF_THE_MINUTE = 120.0  # seconds away from that begin that are as bad as a time which a controller cannot be given
WORTH_A_TRANSITION = 150.0  # seconds that a switch may be early or late before one is considered
DWELLS = (12, -12, 7, -7, 20, -20, 4, -4)  # seconds that a transition adds to the main green of each cycle


def joined(signal: Signal, timings: Mapping[int, Timing], periods: Sequence[Period], end: float) -> Timing:
    """`timings` are periodic, by plan. Where no safe switch is found, the signal keeps the one that it runs."""
    begin, first = periods[0]
    programs = [Program(begin, first, timings[first].at(begin))]
    for (time, number), until in zip(periods[1:], [*(period.begin for period in periods[2:]), end], strict=False):
        last, new = programs[-1], timings[number].at(begin)
        if new == last.timing:
            continue
        controllers = [controller_of(signal, timing) for timing in (last.timing, new)]
        settled = begin + max((max(SETTLING, own.settling) for own in controllers if own.responds), default=0.0)
        earliest = max(time - REACH, last.since + 2 * last.timing.blocks[0].cycle, settled)
        latest = min(max(time, earliest) + REACH, until)
        moment = _best_moment(signal, last.timing, new, earliest, latest, time)
        ways = [] if moment is None else [(abs(moment - time), [Program(moment, number, new)])]
        if not ways or ways[0][0] > WORTH_A_TRANSITION:
            starts = {max(earliest, time - cycles * last.timing.blocks[0].cycle) for cycles in (2, 3, 4)}
            for bridge, done in (
                way for start in sorted(starts) for way in _transitions(signal, last.timing, new, start, until)
            ):
                cost = WORTH_A_TRANSITION + abs(done - time) + (done - bridge.since) / 2
                ways.append((cost, [replace(bridge, timing=bridge.timing.at(begin)), Program(done, number, new)]))
        programs += min(ways, key=lambda way: way[0])[1] if ways else []
    return chained(signal, programs) or programs[0].timing


def _best_moment(signal: Signal, old: Timing, new: Timing, earliest: float, latest: float, aim: float) -> float | None:
    found = []
    for time in _shared_moments(signal, old, new, earliest, latest):
        if (switch := switch_at(signal, old, new, time)) and not any(switch_faults(signal, old, new, switch)):
            green, usual = switch.ends - switch.began, [own.blocks[0].durations[switch.phase] for own in (old, new)]
            oddness = ODD_GREEN * max(green - max(usual), min(usual) - green, 0)
            found.append((abs(time - aim) + oddness + OFF_THE_MINUTE * bool(time % 60), time))
    return min(found)[1] if found else None


def _shared_moments(signal: Signal, old: Timing, new: Timing, earliest: float, latest: float) -> Iterator[float]:
    """Yield the middle second and the whole minutes of each stretch of time in which both show the same green."""

    def showings(timing: Timing) -> list[tuple[int, float, float]]:
        start, cycle = timing.at(earliest).start, timing.blocks[0].cycle
        starts = [start + n * cycle for n in range(math.ceil((latest - start) / cycle))]
        return [(p, time + a, time + b) for p, (a, b) in sure_greens(signal, timing).items() for time in starts]

    others = showings(new)
    for p, since, until in showings(old):
        for q, other_since, other_until in others:
            first, last = math.ceil(max(since, other_since, earliest)), min(until, other_until, latest)
            if p == q and first <= last:
                yield float((first + math.floor(last)) // 2)
                yield from map(float, range(60 * math.ceil(first / 60), math.floor(last) + 1, 60))


def _transitions(
    signal: Signal, old: Timing, new: Timing, earliest: float, latest: float
) -> Iterator[tuple[Program, float]]:
    """Timings of one cycle never drift into step. A longer or shorter cycle does that: each, and when it is done."""
    row, latest = old.blocks[0].durations, min(latest, earliest + 3 * REACH)
    for main in sorted(sure_greens(signal, old), key=lambda p: -row[p])[:1]:
        for seconds in DWELLS:
            bridge = controller_of(signal, old.at(earliest + sum(row))).with_dwell(main, seconds)
            if any(timing_faults(signal, bridge)):
                continue
            since = _best_moment(signal, old, bridge, bridge.start, bridge.start + sum(row), bridge.start)
            done = since and _best_moment(signal, bridge, new, bridge.start + sum(row) + seconds, latest, since)
            if since and done:
                yield Program(since, 0, bridge), done
