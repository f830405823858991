"""Find the corridor that a user names, by its street or by the signals at its ends."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from itertools import combinations

from sumo_lwre.inputs.faults import Faults, closest, quoted
from sumo_lwre.inputs.signal_ids import signal_id
from sumo_lwre.model.corridor import Corridor, Ways
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.junctions import signal_approaches
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.street_names import same_street, streets_named

LONGEST_WAY_BACK = 1.5  # times the way there; a longer one is a detour round a one-way street
_BETWEEN_ENDS = re.compile(r"\s*\.\.\s*|\s+to\s+")


def parse_corridors(texts: str | Iterable[str], scenario: Scenario) -> list[list[Corridor]]:
    """Return the directions of each corridor, given as a street's name or as `SIGNAL..SIGNAL`."""
    faults, found = Faults(), []
    for text in dict.fromkeys([texts] if isinstance(texts, str) else texts):
        try:
            found.append(_directions(text.strip(), scenario, Ways(scenario)))
        except InputError as error:
            faults.add(f"--corridor {quoted(text)}: {error}")
    faults.check()
    return found


def _directions(text: str, scenario: Scenario, ways: Ways) -> list[Corridor]:
    ends = _BETWEEN_ENDS.split(text)
    if len(ends) != 2 or scenario.names.edges_of(text):
        return along_street(text, scenario, ways)
    there = between_signals(ends[0], ends[1], scenario, ways)
    back = ways.between(there.signals[-1], there.signals[0])
    return [there, back] if back and back.metres <= LONGEST_WAY_BACK * there.metres else [there]


def between_signals(first: str, last: str, scenario: Scenario, ways: Ways) -> Corridor:
    """Return the way from one signal to another, each named by its id or its streets."""
    ends = signal_id(first, scenario), signal_id(last, scenario)
    if ends[0] == ends[1]:
        raise InputError("its two ends are the same signal")
    if corridor := ways.between(*ends):
        return corridor
    raise InputError(f"no road leads from {scenario.names.label(ends[0])} to {scenario.names.label(ends[1])}")


def along_street(name: str, scenario: Scenario, ways: Ways) -> list[Corridor]:
    """Return each direction in which the street can be driven between its two signals that lie furthest apart."""
    roads, edges = scenario.roads, _edges_called(name, scenario)
    spots = {
        signal: roads.edges[approach.edge].shape[-1]
        for signal, approaches in signal_approaches(roads).items()
        for approach in approaches
        if any(not edges.isdisjoint(turn.key) for turn in approach.turns)
    }
    if len(spots) < 2:
        raise InputError(f"a corridor needs two signals, and this street has {len(spots)}")
    from_west = sorted(spots, key=spots.__getitem__)
    ends = max(combinations(from_west, 2), key=lambda pair: math.dist(spots[pair[0]], spots[pair[1]]))
    found = []
    for corridor in filter(None, (ways.between(ends[0], ends[1], edges), ways.between(ends[1], ends[0], edges))):
        off_street = sum(roads.edges[edge].length for edge in corridor.route[1:-1] if edge not in edges)
        found += [corridor] if off_street < corridor.metres / 2 else []
    if not found:
        raise InputError("the street does not lead from its first signal to its last; name two as SIGNAL..SIGNAL")
    return found


def _edges_called(name: str, scenario: Scenario) -> set[str]:
    """Return the edges of a street, also those whose name adds a side of town, as West Main Street does."""
    streets = scenario.names.streets
    if edges := scenario.names.edges_of(name):
        return set(edges)
    if len(named := streets_named(name, streets)) == 1:
        return {edge for street in streets if same_street(street, *named) for edge in streets[street]}
    hint = closest(name, streets) if streets else ", as it has no street names"
    raise InputError(f"{scenario.net.name} has no street {quoted(name)}{hint}; or name two signals, as SIGNAL..SIGNAL")
