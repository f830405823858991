"""The safety rules of single links: intergreens between foes, walking times and linkMinDur."""

from __future__ import annotations

import xml.etree.ElementTree as ET
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import accumulate, groupby, pairwise, permutations
from math import inf
from pathlib import Path

import sumolib
from scenario import TOLERANCE, is_green_stage

History = list[tuple[float, str]]

WALKING_SPEED = 1.2
LONGEST_INTERGREEN = 15.0  # a longer gap holds a stage of its own


def is_static(program: ET.Element) -> bool:
    return program.get("type", "static") == "static"


@cache
def layout(net: Path) -> tuple[dict[str, dict[int, set[int]]], dict[str, dict[int, float]]]:
    """By signal and link index: the link's foes, and for a crossing the seconds that it takes to walk."""
    foes: dict[str, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    walks: dict[str, dict[int, float]] = defaultdict(dict)
    for node in sumolib.net.readNet(str(net), withInternal=True, withPedestrianConnections=True).getNodes():
        signalled = [c for c in node.getConnections() if c.getTLSID() and c.getTLLinkIndex() >= 0]
        links = [(c, index) for c in signalled if (index := c.getJunctionIndex()) >= 0]
        for link, _ in links:
            if link.getTo().getFunction() == "crossing":
                walks[link.getTLSID()][link.getTLLinkIndex()] = link.getTo().getLength() / WALKING_SPEED
        for (one, i), (other, j) in permutations(links, 2):
            if node.hasFoes() and node.areFoes(i, j):
                foes[one.getTLSID()][one.getTLLinkIndex()].add(other.getTLLinkIndex())
    return foes, walks


def own_history(program: ET.Element) -> History:
    """Three cycles of the program, with each phase as short as its author allowed."""

    def seconds(phase: ET.Element) -> float:
        duration = float(phase.attrib["duration"])
        least = float(phase.get("minDur", duration))
        if is_static(program):
            return min(duration, least) if is_green_stage(phase.attrib["state"]) else duration
        return least

    phases = program.findall("phase") * 3
    return list(zip(accumulate(map(seconds, phases), initial=0.0), (p.attrib["state"] for p in phases), strict=False))


def greens(history: History, index: int) -> list[float]:
    """The lengths of one link's greens, without those that the history cuts off."""
    changes = [next(run) for _, run in groupby(history, lambda row: row[1][index] in "Gg")]
    return [end - start for (start, state), (end, _) in pairwise(changes[1:]) if state[index] in "Gg"]


def intergreens(history: History, foes: dict[int, set[int]]) -> dict[tuple[int, int], float]:
    """The least time from each link's end of green to each foe's start, with no foe's whole protected green between."""
    ended: dict[int, float] = {}
    protected: dict[int, float] = {}
    least: dict[tuple[int, int], float] = {}
    for (_, old), (time, new) in pairwise(history):
        for link in foes:
            if old[link] in "Gg" and new[link] not in "Gg":
                ended[link] = time
            elif new[link] in "Gg":
                ended.pop(link, None)
        for link in foes:
            if new[link] == "G" != old[link]:
                protected[link] = time
            elif old[link] == "G" != new[link]:
                for foe in foes[link]:
                    if ended.get(foe, inf) <= protected.get(link, -inf):
                        del ended[foe]
        for link in (link for link in foes if new[link] in "Gg" and old[link] not in "Gg"):
            for foe in foes[link] & ended.keys():
                least[foe, link] = min(time - ended[foe], least.get((foe, link), inf))
    return least


def least_green_faults(program: ET.Element, history: History, net: Path) -> Iterator[str]:
    own, walks = own_history(program), layout(net)[1][program.attrib["id"]]
    limits = {index: min([seconds, *greens(own, index)]) for index, seconds in walks.items()}
    for param in () if is_static(program) else program.iter("param"):
        if param.attrib["key"].startswith("linkMinDur:"):
            limits[int(param.attrib["key"].partition(":")[2])] = float(param.attrib["value"])
    for index, least in limits.items():
        if (given := min(greens(history, index), default=least)) < least - 1:
            yield f"link {index} had {given:g} s of green, under {least:.0f}"


def link_faults(program: ET.Element, history: History, net: Path) -> Iterator[str]:
    own, foes = own_history(program), layout(net)[0][program.attrib["id"]]
    yield from least_green_faults(program, history, net)
    if not any("next" in phase.attrib for phase in program.iter("phase")):  # else the listed order is not the shown one
        shown = intergreens(history, foes)
        for (first, second), seconds in intergreens(own, foes).items():
            if seconds <= LONGEST_INTERGREEN and (given := shown.get((first, second), inf)) < seconds - TOLERANCE:
                yield f"had {given:g} s from link {first}'s green to link {second}'s, under {seconds:g}"
