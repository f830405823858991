"""Give an even flow random arrivals, with as many vehicles in the window as it has on the given day."""

from __future__ import annotations

import copy
import math
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from itertools import pairwise
from random import Random
from typing import NamedTuple

from sumo_lwre.inputs.values import parse_number, parse_time
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.warm_up import FOLLOW_SECONDS

THIN = 20  # vehicles in the window; a flow with fewer has its vehicles placed one by one
OPEN_FLOW_SECONDS = 86_400.0  # for which SUMO runs a flow, if neither it nor the run has an end
_RATES = ("vehsPerHour", "perHour", "period")


class EvenFlow(NamedTuple):
    """A vehicle departs at `begin`, and another every `gap` seconds until `end`."""

    begin: float
    end: float
    gap: float

    def within(self, begin: float, end: float) -> tuple[float, float, int]:
        """Return the part of this span in which the flow runs, and the number of vehicles that depart in it."""
        first, last = max(begin, self.begin), min(end, self.end)
        before, until = (math.ceil((time - self.begin) / self.gap - 1e-9) for time in (first, last))
        return first, last, max(0, until - before)


def even_flow(flow: ET.Element, scenario: Scenario) -> EvenFlow | None:
    """Return the flow's times as SUMO takes them, unless it is random already or does not go by the clock."""
    given = flow.attrib
    times = [given[key].strip() for key in ("begin", "end", "period") if key in given]
    if "probability" in given or not all(time[:1].isdigit() for time in times):
        return None
    begin = parse_time(given["begin"]) if "begin" in given else scenario.start
    run_end = begin + OPEN_FLOW_SECONDS if scenario.end is None else scenario.end
    end = parse_time(given["end"]) if "end" in given else None
    number = parse_number(given["number"]) if "number" in given else None
    if hourly := given.get("vehsPerHour") or given.get("perHour"):
        gap = 3600 / max(parse_number(hourly), 1e-9)
    elif "period" in given:
        gap = parse_time(given["period"])
    elif number:
        gap = ((run_end if end is None else end) - begin) / number
    else:
        return None
    if number is not None:
        end = min(begin + number * gap, math.inf if end is None else end)
    elif end is None:
        end = run_end if scenario.end is None else run_end + FOLLOW_SECONDS
    return EvenFlow(begin, end, gap) if gap > 0 and end > begin else None


def is_thin(even: EvenFlow, scenario: Scenario) -> bool:
    """Say whether the flow has so few vehicles in the window that no rate can stand for them."""
    return even.within(scenario.begin, scenario.end or math.inf)[2] < THIN


def make_random(flow: ET.Element, even: EvenFlow, scenario: Scenario) -> None:
    """Turn the flow into a Poisson process, at the rate that it has in the window."""
    first, last, vehicles = even.within(scenario.begin, scenario.end or math.inf)
    rate = vehicles / (last - first) if vehicles else 1 / even.gap
    flow.attrib = _without_rate(flow) | {"end": f"{even.end:.3f}", "period": f"exp({max(rate, 1e-9):.9f})"}


def scattered(
    flow: ET.Element, even: EvenFlow, scenario: Scenario, random: Random
) -> Iterator[tuple[float, ET.Element]]:
    """Yield a flow of one vehicle for each of this one's, at a random time in the same part of the run.

    The parts are the warm-up, the window, and the time after it.
    """
    after = (math.inf,) if scenario.end is None else (scenario.end, scenario.end + FOLLOW_SECONDS)
    parts = (even.within(begin, end) for begin, end in pairwise((scenario.start, scenario.begin, *after)))
    # SUMO makes a flow's vehicle at the next whole step, so one in the window's last step would miss the window.
    times = [
        random.uniform(first, max(first, last - scenario.step_length))
        for first, last, vehicles in parts
        for _ in range(vehicles)
    ]
    for n, time in enumerate(round(time, 2) for time in times):
        single = copy.copy(flow)
        name = f"{flow.get('id')}~{n}" if n else f"{flow.get('id')}"
        single.attrib = _without_rate(flow) | {"id": name, "begin": f"{time}", "end": f"{time + 1:.2f}", "number": "1"}
        yield time, single


def _without_rate(flow: ET.Element) -> dict[str, str]:
    return {key: value for key, value in flow.attrib.items() if key not in (*_RATES, "number")}
