"""Hold the signal states that SUMO really showed against the scenario's own programs."""

from __future__ import annotations

import xml.etree.ElementTree as ET
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise
from pathlib import Path

from scenario import MIN_GREEN, is_green_stage

TOLERANCE = 0.51  # a fractional duration is rounded to the simulation step
MAX_CYCLE = 120.0


def shortest(phase: ET.Element) -> float:
    duration = float(phase.attrib["duration"])
    if "minDur" in phase.attrib:
        return min(duration, float(phase.attrib["minDur"]))
    return min(duration, MIN_GREEN) if is_green_stage(phase.attrib["state"]) else duration


def allowed_steps(program: ET.Element) -> dict[tuple[str, str], float]:
    """For each (state, next state) of the program, the least time the first must be held."""
    phases = program.findall("phase")
    runs = [(s, sum(map(shortest, g))) for s, g in groupby(phases, lambda p: p.attrib["state"])]
    if len(runs) > 1 and runs[0][0] == runs[-1][0]:
        runs[0] = (runs[0][0], runs[0][1] + runs.pop()[1])
    candidates = [(a, b, least) for (a, least), (b, _) in zip(runs, runs[1:] + runs[:1], strict=True)]
    for phase in phases:
        for index in phase.get("next", "").split():
            candidates.append((phase.attrib["state"], phases[int(index)].attrib["state"], shortest(phase)))
    steps: dict[tuple[str, str], float] = {}
    for state, following, least in candidates:
        steps[state, following] = min(least, steps.get((state, following), least))
    return steps


def longest(phase: ET.Element) -> float:
    return max(float(phase.attrib["duration"]), float(phase.get("maxDur", 0)))


def is_fixed(phase: ET.Element) -> bool:
    if "minDur" in phase.attrib:
        return float(phase.attrib["minDur"]) == float(phase.get("maxDur", -1))
    return not is_green_stage(phase.attrib["state"])


def overruns(program: ET.Element, history: list[tuple[float, str]], until: float) -> Iterator[str]:
    """Fixed phases that were stretched, greens that waited too long, and cycles over the limit."""
    phases = program.findall("phase")
    states = {p.attrib["state"] for p in phases}
    if len(states) < 2 or any("next" in p.attrib for p in phases):
        return
    static = program.get("type", "static") == "static"
    limit = max(MAX_CYCLE, sum(float(p.attrib["duration"]) if static else longest(p) for p in phases))
    begin, cycles = history[0][0], []
    for state in sorted(states):
        own = [p for p in phases if p.attrib["state"] == state]
        spans = [(a, b) for (a, shown), (b, _) in pairwise([*history, (until, "")]) if shown == state]
        if all(map(is_fixed, own)):
            most = sum(map(longest, own))
            yield from (f"at {b:g}: {state} held {b - a:g} s, over {most:g}" for a, b in spans if b - a > most + 1)
        if is_green_stage(state):
            gaps = pairwise([(begin, begin), *spans, (until, until)])
            yield from (f"at {b:g}: {state} waited {b - a:g} s" for (_, a), (b, _) in gaps if b - a > limit + 1)
        cycles.append(max(b - a for a, b in pairwise([begin, *(a for a, _ in spans), until])))
    if min(cycles) > limit + 1:  # a cycle may be counted from any state
        yield f"has a cycle of {min(cycles):g} s, over {limit:g}"


def faults(programs: dict[str, ET.Element], switch_states: Path, until: float) -> list[str]:
    """One line for each change that the signal's program lacks, or that came too early or too late."""
    shown = defaultdict(list)
    for row in ET.parse(switch_states).iter("tlsState"):
        history = shown[row.attrib["id"]]
        if not history or history[-1][1] != row.attrib["state"]:
            history.append((float(row.attrib["time"]), row.attrib["state"]))
    found = [] if programs else ["the scenario's own programs were not found"]
    for signal, program in programs.items():
        if program.get("type") == "NEMA":
            continue
        steps, history = allowed_steps(program), shown[signal]
        found += [f"{signal} {overrun}" for overrun in overruns(program, history, until)]
        for number, ((start, state), (end, following)) in enumerate(pairwise(history)):
            if (state, following) not in steps:
                found.append(f"{signal} at {end:g}: {state} -> {following} is not in its program")
            elif number and end - start < steps[state, following] - TOLERANCE:  # the run starts mid-phase
                found.append(f"{signal} at {end:g}: {state} held {end - start:g} s, under {steps[state, following]:g}")
    return found
