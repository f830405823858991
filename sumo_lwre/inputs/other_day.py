"""Rewrite the demand: for another day with the same traffic in each quarter of an hour, or for a part of the day."""

from __future__ import annotations

import copy
import math
import xml.etree.ElementTree as ET
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from random import Random
from tempfile import NamedTemporaryFile

from sumo_lwre.inputs.departures import RATES
from sumo_lwre.inputs.even_flows import even_flow, is_thin, make_random, scattered
from sumo_lwre.inputs.reader import Node, Reader
from sumo_lwre.inputs.values import parse_time
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.warm_up import FOLLOW_SECONDS

QUARTER = 900.0
DEFINITIONS = ("vType", "vTypeDistribution", "route", "routeDistribution")
Departure = tuple[float, ET.Element]


def on_other_day(scenario: Scenario, seed: int, folder: Path, number: int = 0) -> Scenario:
    """The scenario with new route files in `folder`.

    Each quarter's vehicles are drawn from its own, with replacement, and even flows become random. What keeps a
    schedule or is named by a rider stays as it is, and so do persons and the demand in additional files.
    Where several dates were counted, they take turns by the day's `number`.
    """
    random, paths = Random(f"day {seed}"), list[Path]()
    # Quarters count from where plain SUMO begins, unless that would mix a warm-up's vehicles with the window's.
    origin = scenario.begin if scenario.warm_up else scenario.begin - scenario.lead_in
    end = math.inf if scenario.end is None else scenario.end
    counted = [scenario.days[number % len(scenario.days)].routes] if scenario.days else []
    files = [_elements(path) for path in (*scenario.routes[: -1 if counted else None], *counted)]
    stages = (stage for elements in files for element in elements for stage in element.iter())
    ridden = {name for stage in stages for name in stage.get("lines", "").split()}
    ridden_flows = {name.rpartition(".")[0] for name in ridden}
    for elements in files:
        kept, drawn, quarters = [], list[Departure](), defaultdict(list)
        for element in _out_of_intervals(elements):
            time = _departure(element)
            even = even_flow(element, scenario) if element.tag == "flow" and not _is_scheduled(element) else None
            if even and is_thin(even, scenario) and element.get("id") not in ridden_flows:
                drawn += scattered(element, even, scenario, random)
            elif time is not None and scenario.start <= time < end and element.get("id") not in ridden:
                quarters[(time - origin) // QUARTER].append((time, element))
            else:
                kept.append(element)
                if even:
                    make_random(element, even, scenario)
        drawn += [departure for quarter in quarters.values() for departure in _redrawn(quarter, random)]
        root = ET.Element("routes")
        root.extend(_in_order(kept, drawn))
        paths.append(folder / f"day-{len(paths)}.rou.xml")
        ET.ElementTree(root).write(paths[-1], encoding="utf-8")
    return replace(scenario, routes=tuple(paths))


def with_window_alone(scenario: Scenario, folder: Path) -> Scenario:
    """Without the vehicles that depart before the warm-up or long after the window, which every run would read.

    Files in `folder` are reused.
    """
    paths, end = [], math.inf if scenario.end is None else scenario.end + FOLLOW_SECONDS
    for number, source in enumerate(scenario.routes):
        paths.append(path := folder / f"window-{scenario.start:.0f}-{end:.0f}-{number}.rou.xml")
        if not path.exists():
            root = ET.Element("routes")
            root.extend(e for e in _elements(source) if (time := _departure(e)) is None or scenario.start <= time < end)
            folder.mkdir(parents=True, exist_ok=True)
            with NamedTemporaryFile(dir=folder, delete=False) as stream:  # another worker may be at it too
                ET.ElementTree(root).write(stream, encoding="utf-8")
            Path(stream.name).replace(path)
    return replace(scenario, routes=tuple(paths))


def _in_order(kept: Sequence[ET.Element], drawn: Sequence[Departure]) -> Iterator[ET.Element]:
    """Definitions, and then departures by time. SUMO could read an unsorted file whole, but then forgives no fault."""
    waiting = deque(sorted(drawn, key=lambda departure: departure[0]))
    for element in sorted(kept, key=lambda element: element.tag not in DEFINITIONS):
        start = element.get("depart", element.get("begin", "")).strip()
        while waiting and start[:1].isdigit() and waiting[0][0] < parse_time(start):
            yield waiting.popleft()[1]
        yield element
    yield from (element for _, element in waiting)


def _elements(path: Path) -> list[ET.Element]:
    """The children of the file's root, and of the roots of the files that it includes."""
    root = ET.Element("routes")
    made: dict[Node | None, ET.Element] = {None: root}
    for node in Reader().nodes(path):
        parent = made.get(node.parent, root)
        is_root = node.tag in ("routes", "additional") or node.parent is None
        made[node] = parent if is_root else ET.SubElement(parent, node.tag, dict(node.attributes))
    return list(root)


def _out_of_intervals(elements: Sequence[ET.Element]) -> Iterator[ET.Element]:
    """Yield the elements, with each interval's flows in its place. They take its times, where they have none."""
    for element in elements:
        if element.tag != "interval":
            yield element
            continue
        for child in element:
            if child.tag.lower().endswith("flow"):
                ends_itself = "number" in child.attrib and len(child.attrib.keys() & RATES) > 0
                inherited = ("begin",) if ends_itself else ("begin", "end")
                child.attrib = {key: element.attrib[key] for key in inherited} | child.attrib
            yield child


def _is_scheduled(element: ET.Element) -> bool:
    return "line" in element.attrib or element.find("stop") is not None


def _departure(element: ET.Element) -> float | None:
    """Of a single vehicle that departs by the clock and keeps no schedule."""
    by_clock = element.tag in ("vehicle", "trip") and element.get("depart", "").strip()[:1].isdigit()
    return parse_time(element.attrib["depart"]) if by_clock and not _is_scheduled(element) else None


def _redrawn(quarter: Sequence[Departure], random: Random) -> Iterator[Departure]:
    times, used = [time for time, _ in quarter], set()
    first, last = min(times), max(times)
    for n, (_, original) in enumerate(random.choices(quarter, k=len(quarter))):
        time, name, element = round(random.uniform(first, last), 2), original.get("id"), copy.copy(original)
        # The first copy keeps the id, by which an option may name it.
        element.attrib = original.attrib | {"id": f"{name}~{n}" if name in used else f"{name}", "depart": f"{time:.2f}"}
        used.add(name)
        yield time, element
