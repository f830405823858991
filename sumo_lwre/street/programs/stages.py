"""Lay any rings and barriers out as one row of stages, which SUMO runs as a static or an actuated program."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from lxml import etree

from sumo_lwre.model.signals import is_green_stage
from sumo_lwre.model.sumo_xml import seconds_text, set_parameters
from sumo_lwre.street.programs.lights import Lights, whole_seconds
from sumo_lwre.street.programs.links import SignalLink
from sumo_lwre.street.programs.nema import DEFAULT_PASSAGE, SHORTEST_ZONE
from sumo_lwre.street.timing import TimedPhase

NAME_JOINT = "+"  # between the phases in a stage's name
ALWAYS_EXTENDS = 100_000.0  # seconds, as a lane's gap
QUEUE_SPEED = 8.0  # m/s, at which a starting queue passes a detector
JAM_SECONDS = 30.0  # any positive value lets SUMO use the loops of lanes whose links differ
SHORTEST_WALK = 4.0


class Showing(NamedTuple):
    """When a phase's lights change, in the simulation's seconds. It holds its ring from `start` to `end`."""

    phase: TimedPhase
    start: float
    walk_end: float
    green_end: float
    yellow_end: float
    end: float


@dataclass
class RowStage:
    """A time in which no light changes. `showings` are the phases that hold a ring in it."""

    start: float
    seconds: float
    state: str
    showings: list[Showing]
    least: float

    @property
    def greens(self) -> list[TimedPhase]:
        return [own.phase for own in self.showings if self.start < own.green_end]

    @property
    def is_fixed(self) -> bool:
        """Whether some phase clears its walkers or its vehicles in it, or no link has green."""
        return any(self.start >= own.walk_end for own in self.showings) or not is_green_stage(self.state)


def _showings(lights: Lights, opens: float, *, keep_minima: bool) -> list[Showing]:
    """Lay the phases out from `opens` in whole seconds. Greens end on time, and no clearance gets shorter."""
    plan, showings = lights.plan, []
    due = {slot.phase.number: math.floor(plan.start + slot.green_end + 1e-6) for slot in plan.slots()}
    for rings in plan.barriers:
        rows = []
        for ring in rings.values():
            start, row = opens, []
            for phase in ring:
                green_end = max(
                    due[phase.number], start + (whole_seconds(lights.least_green(phase)) if keep_minima else 1)
                )
                flashing = whole_seconds(phase.dont_walk or 0) if lights.has_crossing(phase.number) else 0
                walk_end = min(green_end, max(green_end - flashing, start + SHORTEST_WALK))
                end = green_end + whole_seconds(phase.clearance)
                row.append(Showing(phase, start, walk_end, green_end, green_end + whole_seconds(phase.yellow), end))
                start = end
            rows.append(row)
        opens = max(row[-1].end for row in rows)
        showings += [own._replace(end=opens) if own is row[-1] else own for row in rows for own in row]
    return showings


def _one_cycle(lights: Lights) -> list[Showing]:
    """Return a layout that ends where the next cycle begins. Minimum greens give way only if they fill the cycle."""
    for keep_minima in (True, False):
        opens: float = math.floor(lights.plan.start)
        for _ in range(3):
            showings = _showings(lights, opens, keep_minima=keep_minima)
            opens, before = round(showings[-1].end - lights.plan.cycle, 3), opens
            if opens == before:
                return showings
    return showings


def _letter(lights: Lights, link: SignalLink, time: float, showings: Sequence[Showing]) -> str:
    serving = [own for own in showings if link.index in lights.greens[own.phase.number]]
    current = [own for own in serving if own.start <= time < own.end]
    if link.is_crossing:
        return "G" if any(time < own.walk_end for own in current) else "r"
    cycle = showings[-1].end - showings[0].start

    def goes_on(own: Showing) -> bool:
        """Tell whether the next phase serves the link in the same way, so that its green is not broken."""
        protected = link.movement.protected
        following = (other for other in serving if round(other.start - own.end, 3) % cycle == 0)
        return any((other.phase.number in protected) == (own.phase.number in protected) for other in following)

    if letters := [
        lights.greens[own.phase.number][link.index] for own in current if time < own.green_end or goes_on(own)
    ]:
        return "G" if "G" in letters else "g"
    if current:
        return "y" if any(time < own.yellow_end for own in current) else "r"
    return lights.at_red(link)


def stages_of(lights: Lights) -> list[RowStage]:
    """Return the cycle with every phase at its longest, beginning with a green stage: the coordinated one, if any."""
    showings, stages = _one_cycle(lights), []
    for start, end in pairwise(sorted({time for own in showings for time in own[1:]})):
        state = "".join(_letter(lights, link, start, showings) for link in lights.links)
        current = [own for own in showings if own.start <= start < own.end]
        stage = RowStage(start, end - start, state, current, end - start)
        stage.least = stage.least if stage.is_fixed else min(1.0, stage.least)
        stages.append(stage)
    # The phases with the fewest stages choose first, since what they need serves the others too.
    spans = {own.phase: [stage for stage in stages if own.phase in stage.greens] for own in showings}
    for phase, span in sorted(spans.items(), key=lambda item: len(item[1])):
        walking = phase.walking_time if lights.has_crossing(phase.number) else 0.0
        for stage in sorted(span, key=lambda stage: -stage.seconds):
            missing = whole_seconds(max(lights.least_green(phase), walking)) - sum(own.least for own in span)
            stage.least = min(stage.seconds, stage.least + max(0.0, missing))
    first = max(stages, key=lambda stage: (not stage.is_fixed, _coordinated_in(lights, stage), stage.seconds))
    return stages[stages.index(first) :] + stages[: stages.index(first)]


def _coordinated_in(lights: Lights, stage: RowStage) -> int:
    return sum(phase.number in lights.plan.coordinated for phase in stage.greens)


def write_stages(lights: Lights, program: etree._Element, *, actuated: bool) -> None:
    """Fill an empty `tlLogic` element. Each stage is named after the phases that hold the rings in it."""
    stages = stages_of(lights)
    cycle, gaps = sum(stage.seconds for stage in stages), dict(_gaps(lights, stages))
    program.set("type", "actuated" if actuated else "static")
    coordinated, time = actuated and lights.plan.mode == "coordinated", 0.0
    # Before a positive offset, SUMO's time in the cycle is negative, and no force-off holds.
    program.set("offset", seconds_text(stages[0].start % (-cycle if coordinated else cycle)))
    for stage in stages:
        time += stage.seconds
        times = {"duration": stage.seconds, "minDur": stage.least, "maxDur": stage.seconds}
        if not stage.is_fixed and not actuated:
            del times["maxDur"]
        elif not stage.is_fixed and stage.least == stage.seconds:
            times["maxDur"] += 0.001  # equal times would tell a plan never to lengthen it
        if coordinated and not stage.is_fixed:
            times["latestEnd"] = time
        if coordinated and stage is stages[0]:
            times["maxDur"] = cycle + stage.least  # so that one hold brings it into step
            # With equal ends, SUMO would serve the stage twice in a cycle. It takes the later only while extended.
            extended = any(
                gaps.get(link.lane) == ALWAYS_EXTENDS for link in lights.links if stage.state[link.index] in "Gg"
            )
            times["earliestEnd"], times["latestEnd"] = (time - 1, time) if extended else (time, time + 1)
        name = NAME_JOINT.join(str(own.phase.number) for own in stage.showings)
        texts = {key: seconds_text(seconds) for key, seconds in times.items()}
        etree.SubElement(program, "phase", {**texts, "state": stage.state, "name": name})
    if coordinated:
        set_parameters(program, {"coordinated": "true", "cycleTime": seconds_text(cycle)})
    if actuated:
        set_parameters(program, {"detector-gap": "1", "jam-threshold": seconds_text(JAM_SECONDS)})
        set_parameters(program, {f"max-gap:{lane}": seconds_text(seconds) for lane, seconds in gaps.items()})


def _gaps(lights: Lights, stages: Sequence[RowStage]) -> Iterator[tuple[str, float]]:
    """Yield the gap that ends each lane's green.

    A lane of a phase on maximum recall always extends its stages, and so does one of a coordinated phase that outlasts
    the coordinated stage. The other coordinated lanes never do, or they would hold a leading turn to its maximum.
    """
    following = next((stage for stage in stages[1:] if not stage.is_fixed), stages[0])
    first_end = min((own.green_end for own in stages[0].showings), default=0)
    outlasting = {
        own.phase.number
        for own in stages[0].showings
        if own.phase in following.greens and following.start >= first_end >= stages[0].start
    }
    for lane in dict.fromkeys(link.lane for link in lights.links if link.lane):
        links = [link for link in lights.links if link.lane == lane]
        numbers = [n for link in links for n in link.movement.protected] or [n for link in links for n in link.phases]
        phases = [lights.phases[number] for number in numbers if number in lights.phases]
        held = [phase for phase in phases if phase.number in lights.plan.coordinated]
        if any(p.number in outlasting if p in held else p.recall == "max" for p in phases):
            yield lane, ALWAYS_EXTENDS
        elif held and len(held) == len(phases):
            yield lane, 0.0
        elif phases:
            passage = max(phase.passage or DEFAULT_PASSAGE for phase in phases)
            yield lane, round(passage + (links[0].detector or SHORTEST_ZONE) / QUEUE_SPEED, 1)
