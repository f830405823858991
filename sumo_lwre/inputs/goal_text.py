"""Objectives, caps and equity bounds, from the text that users type."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from sumo_lwre.inputs.faults import Faults, closest, quoted, some
from sumo_lwre.inputs.signal_ids import signal_id
from sumo_lwre.inputs.values import GRAMS_IN, parse_amount
from sumo_lwre.model.circles import Circle
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import POLLUTANTS, Cap, EquityBound, Objective
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.spelling import as_spelt

MOST_COMMAS = 3  # in a street's name
METRES_IN = {"m": 1.0, "km": 1000.0, "ft": 0.3048}
_NEAR = re.compile(r"\s*near\s*\((?P<inside>.*)\)\s*", re.I | re.S)


class _Goal:
    """One option's text, and the faults found in its parts."""

    def __init__(self, option: str, text: str, scenario: Scenario) -> None:
        self.name, self.scenario, self.faults = f"{option} {quoted(text)}", scenario, Faults()

    def fault(self, cause: str) -> None:
        self.faults.add(f"{self.name}: {cause}")

    def choice(self, text: str, choices: Iterable[str]) -> str:
        known = {choice.casefold(): choice for choice in choices}
        if text.strip().casefold() not in known:
            self.fault(f"{quoted(text)} is not one of {', '.join(known.values())}{closest(text, known.values())}")
        return known.get(text.strip().casefold(), "")

    def edges(self, text: str, *, streets: bool = True) -> tuple[str, ...]:
        """No edges stand for the whole network. A name that is no edge's id may be a street's, for all its edges."""
        roads, found = self.scenario.roads, []
        names = tuple(dict.fromkeys(as_spelt(name.strip(), roads.edges) for name in self._split(text)))
        if names == ("all",) or (len(names) == 1 and names[0].lower() == "all" and names[0] not in roads.edges):
            return ()
        for name in names:
            edges = [name] if name in roads.edges else self.scenario.names.edges_of(name)
            found += edges or [name]
            if len(edges) > 1 and not streets:
                self.fault(f"equity compares single edges, and the street {quoted(name)} has {some(edges)}")
            elif edges:
                continue
            elif name in roads.interiors:
                self.fault(f"{quoted(name)} lies inside a junction; name {quoted(roads.interiors[name])}, or 'all'")
            elif re.match(r"near\s*\(", name, re.I):
                self.fault("near(SIGNAL,METRES) stands alone after a pollutant, in a cap or an objective")
                return tuple(found)
            elif name in ("", "all"):
                self.fault("list edges with single commas between them, or write 'all' alone")
            else:
                known = self.scenario.names.streets
                kind, hint = "edge or street" if known else "edge", closest(name, [*roads.edges, *known])
                self.fault(f"{self.scenario.net.name} has no {kind} {quoted(name)}{hint}")
        return tuple(dict.fromkeys(found))

    def place(self, pollutant: str, text: str) -> tuple[str, tuple[str, ...]]:
        """Return the pollutant as it is counted at this place, which may be a circle, and the edges."""
        near = _NEAR.fullmatch(text)
        if not near or text.strip() in self.scenario.roads.edges:
            return pollutant, self.edges(text)
        signal, _, radius = near["inside"].rpartition(",")
        try:
            metres = float(f"{parse_amount(radius, METRES_IN):g}")
        except ValueError:
            metres = 0.0
        if not (signal.strip() and metres > 0):
            self.fault("write a circle as near(SIGNAL,METRES), with a radius above 0; m, km or ft may follow")
            return pollutant, ()
        try:
            circle = Circle(signal_id(signal.strip(), self.scenario), metres)
        except InputError as error:
            self.fault(str(error))
            return pollutant, ()
        if not (edges := circle.edges(self.scenario.roads)):
            self.fault(f"signal {quoted(circle.signal)} controls no junction")
        return circle.of(pollutant), edges

    def _split(self, text: str) -> Iterator[str]:
        """At the commas, but for those within a street's name."""
        parts = text.split(",")
        while parts:
            longer = (
                range(min(len(parts), MOST_COMMAS + 1), 1, -1)
                if parts[0].strip() not in self.scenario.roads.edges
                else ()
            )
            count = next((n for n in longer if self.scenario.names.edges_of(",".join(parts[:n]))), 1)
            yield ",".join(parts[:count])
            del parts[:count]

    def amount(self, text: str, wanted: str, *, percent: bool = False) -> float:
        try:
            if (value := parse_amount(text.removesuffix("%"), {}) if percent else parse_amount(text, GRAMS_IN)) >= 0:
                return value
        except ValueError:
            pass
        self.fault(f"the limit must be {wanted}, 0 or more, written with a decimal point; mg, g, kg or t may follow")
        return 0.0

    def limited(self, text: str, form: str, *, streets: bool = True) -> tuple[str, tuple[str, ...], str]:
        """Pollutant, edges and the limit's text. Ids may hold `:` and `=`, so the outermost ones divide."""
        pollutant, colon, rest = text.partition(":")
        edges, equals, limit = rest.rpartition("=")
        if not (colon and equals):
            raise InputError(f"{self.name}: write it as {form}")
        pollutant = self.choice(pollutant, POLLUTANTS)
        pollutant, found = self.place(pollutant, edges) if streets else (pollutant, self.edges(edges, streets=False))
        return pollutant, found, limit.strip()


def parse_cap(text: str, scenario: Scenario) -> Cap:
    """`POLLUTANT:EDGE[,EDGE...]=GRAMS` or `...=PERCENT%`, with `all` or `near(SIGNAL,METRES)` in place of edges."""
    goal = _Goal("--cap", text, scenario)
    pollutant, edges, limit = goal.limited(text, "POLLUTANT:EDGE[,EDGE...]=GRAMS or =PERCENT%, such as NOx:all=90%")
    amount = goal.amount(limit, "a percentage or a number of grams", percent=limit.endswith("%"))
    goal.faults.check()
    return Cap(pollutant, edges, amount, percent=limit.endswith("%"))


def parse_equity(text: str, scenario: Scenario) -> EquityBound:
    """`POLLUTANT:EDGE,EDGE=GRAMS`."""
    goal = _Goal("--equity", text, scenario)
    pollutant, edges, limit = goal.limited(text, "POLLUTANT:EDGE,EDGE=GRAMS", streets=False)
    amount = goal.amount(limit, "a number of grams")
    if len(edges) != 2:
        goal.fault("name exactly two different edges")
    goal.faults.check()
    return EquityBound(pollutant, (edges[0], edges[1]), amount)


def limit_warnings(texts: Iterable[str]) -> list[str]:
    """For each valid cap or bound whose decimal point may have been meant to set off thousands, how it is read."""
    warnings = []
    for text in texts:
        if doubt := re.search(r"=\s*\+?([1-9]\d{0,2}\.\d{3})\s*([a-zA-Z]*)\s*$", str(text)):
            number, unit = doubt[1], doubt[2].lower() or "g"
            warnings.append(
                f"The limit in {quoted(str(text))} is read as {float(number):g} {unit}, since the point is a decimal"
                f" point. For a thousand times as much, write {number.replace('.', '')}{doubt[2]}."
            )
    return warnings


def parse_objective(text: str, scenario: Scenario) -> Objective:
    """`NAME[:EDGE,...]`, `POLLUTANT:near(SIGNAL,METRES)`, or `equity:POLLUTANT:EDGE,EDGE[,...]`."""
    goal = _Goal("--objective", text, scenario)
    head, colon, rest = text.partition(":")
    name, pollutant = goal.choice(head, ("delay", "people", "throughput", "equity", *POLLUTANTS)), ""
    if name == "equity":
        head, colon, rest = rest.partition(":")
        if not colon:
            raise InputError(f"{goal.name}: write it as equity:POLLUTANT:EDGE,EDGE[,...]")
        pollutant = goal.choice(head, POLLUTANTS)
    if name in POLLUTANTS and colon:
        name, edges = goal.place(name, rest)
    else:
        edges = goal.edges(rest, streets=name != "equity") if colon else ()
    if name == "people" and edges:
        goal.fault("counts everyone in the network, and takes no edges")
    if name == "equity" and len(edges) < 2:
        goal.fault("name at least two different edges")
    goal.faults.check()
    return Objective(name, edges, pollutant)


def parse_goals(
    scenario: Scenario,
    objective: str | Objective = "delay",
    caps: str | Iterable[str | Cap] = (),
    equity: str | Iterable[str | EquityBound] = (),
) -> tuple[Objective, tuple[Cap, ...], tuple[EquityBound, ...]]:
    """All goals, with the faults of all of them together. Objects are checked like their text."""
    faults, aim = Faults(), Objective()
    limits: dict[tuple[str, frozenset[str]], Cap] = {}
    bounds = []
    with faults.collecting():
        aim = parse_objective(str(objective), scenario)
    for given in [caps] if isinstance(caps, str) else caps:
        with faults.collecting():
            cap = parse_cap(str(given), scenario)
            cap = Cap(cap.pollutant, cap.edges, given.limit, cap.percent) if isinstance(given, Cap) else cap
            first = limits.setdefault((cap.pollutant, frozenset(cap.edges)), cap)
            if (first.limit, first.percent) != (cap.limit, cap.percent):
                raise InputError(f"--cap {quoted(str(given))}: {quoted(str(first))} already caps the same; keep one")
    for wanted in [equity] if isinstance(equity, str) else equity:
        with faults.collecting():
            bound = parse_equity(str(wanted).removeprefix("equity:"), scenario)
            bounds.append(bound if isinstance(wanted, str) else EquityBound(bound.pollutant, bound.edges, wanted.limit))
    faults.check()
    return aim, tuple(limits.values()), tuple(dict.fromkeys(bounds))
