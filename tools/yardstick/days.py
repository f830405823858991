"""Another day's demand: the same traffic in each quarter of an hour, drawn afresh."""

from __future__ import annotations

import copy
import random
import xml.etree.ElementTree as ET
from collections import defaultdict
from pathlib import Path

from scenario import files, option, read
from sumolib.miscutils import parseTime

QUARTER = 900.0


def is_scheduled(element: ET.Element) -> bool:
    return "line" in element.attrib or element.find("stop") is not None


def departure(element: ET.Element) -> float | None:
    """None for all but single vehicles that depart at a plain time and keep no schedule."""
    if element.tag in ("vehicle", "trip") and not is_scheduled(element) and element.attrib["depart"][0].isdigit():
        return parseTime(element.attrib["depart"])
    return None


def make_random(flow: ET.Element) -> None:
    """Give an even flow random arrivals at the same rate."""
    given = flow.attrib
    if hourly := given.pop("vehsPerHour", None) or given.pop("perHour", None):
        rate = float(hourly) / 3600
    elif given.get("period", "exp")[0].isdigit():
        rate = 1 / parseTime(given["period"])
    elif {"number", "begin", "end"} <= given.keys():
        rate = float(given.pop("number")) / (parseTime(given["end"]) - parseTime(given["begin"]))
    else:
        return
    given["period"] = f"exp({max(rate, 1e-9):.9f})"


def other_day(config: Path, seed: int, folder: Path) -> list[str]:
    """SUMO's options for a demand in which each quarter's vehicles are drawn from its own, with replacement.

    Demand in additional files stays as it is.
    """
    draw, begin, written = random.Random(seed), parseTime(option(config, "begin") or "0"), []
    for number, path in enumerate(files(config, "route-files")):
        root, quarters, drawn = ET.Element("routes"), defaultdict(list), []
        for element in read(path).getroot():
            if (time := departure(element)) is None:
                root.append(element)
            else:
                quarters[(time - begin) // QUARTER].append((time, element))
        for flow in root.iter("flow"):
            if not is_scheduled(flow):
                make_random(flow)
        for vehicles in quarters.values():
            times, originals = zip(*vehicles, strict=True)
            first, last = min(times), max(times)
            drawn += [(draw.uniform(first, last), copy.copy(one)) for one in draw.choices(originals, k=len(originals))]
        for n, (time, element) in enumerate(sorted(drawn, key=lambda pair: pair[0])):
            element.attrib = element.attrib | {"id": f"day{number}.{n}", "depart": f"{time:.2f}"}
            root.append(element)
        written.append(folder / f"yardstick-day{number}.rou.xml")
        ET.ElementTree(root).write(written[-1])
    # Read whole, since what kept its time is no longer in order with the rest.
    return ["--route-files", ",".join(map(str, written)), "--route-steps", "0"]
