"""Find each counted turn in the network, as consecutive edges."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.counts.count import Count, Junction, Movement
from sumo_lwre.inputs.counts.matching import NONE, Matcher, UsersWord
from sumo_lwre.inputs.counts.sites import Geometry, Site, by_turn
from sumo_lwre.inputs.faults import Faults, closest, quoted, some
from sumo_lwre.inputs.net_file import NetFile
from sumo_lwre.inputs.routing import Route
from sumo_lwre.inputs.turns import open_turns
from sumo_lwre.model.counts import Match
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.names import Names
from sumo_lwre.model.spelling import as_spelt

JUNCTION_SPAN = 100.0  # metres of edges that a turn may cross without naming them, as in a roundabout
STRAY = 0.02  # of a junction's vehicles, which may be counted on a turn that the network bans


def resolve_counts(
    counts: Sequence[Count], net: NetFile, said: UsersWord, faults: Faults
) -> tuple[list[Count], tuple[Match, ...]]:
    """The counts on their edges, and how the junctions that a sheet names were matched."""
    volumes, places = defaultdict[Route | Movement, float](float), dict[Route | Movement, str]()
    for count in counts:
        volumes[count.movement or count.edges] += count.vehicles
        places.setdefault(count.movement or count.edges, count.place)
    ways, on_edges = dict[Route | Movement, Route](), _OnEdges(net)
    for turn in (turn for turn in places if not isinstance(turn, Movement)):
        with faults.collecting():
            ways[turn] = on_edges.way(places[turn], turn, volumes[turn], faults)
    junctions: dict[Junction, dict[Movement, float]] = defaultdict(dict)
    for movement in (turn for turn in places if isinstance(turn, Movement)):
        junctions[movement.junction][movement] = volumes[movement]
    matches = []
    if junctions:
        geometry = Geometry(net.roads)
        matcher, first = Matcher(geometry, said), {j: places[next(iter(own))] for j, own in junctions.items()}
        for junction, (site, how) in matcher.sites(first, faults).items():
            with faults.collecting():
                found = _AtSite(geometry, matcher.names, site, junction, said, first[junction]).ways(
                    junctions[junction], faults
                )
                ways.update(found.items())
                matches.append(Match(junction.name, site.id, how, tuple((m.code, e) for m, e in found.items())))
    if not faults.lines:
        said.check_used(junction.name for junction in junctions)
    if len(set(ways.values())) > limits.COUNTED_TURNS:
        raise InputError(f"{counts[0].place}: there are more than the limit of {limits.COUNTED_TURNS:,} turns")
    resolved = [c._replace(edges=way) for c in counts if (way := ways.get(c.movement or c.edges))]
    return resolved, tuple(dict.fromkeys(matches))


class _OnEdges:
    """Turns that a sheet gives by their edges, or by their streets."""

    def __init__(self, net: NetFile) -> None:
        self._net, self._edges = net, net.roads.edges

    @cached_property
    def _ahead(self) -> dict[str, list[str]]:
        ahead = defaultdict(list)
        for edge, following in open_turns(self._net.roads, "passenger"):
            ahead[edge].append(following)
        return ahead

    def way(self, place: str, names: Route, vehicles: float, faults: Faults) -> Route:
        """Empty if the count is left out."""
        if names[0].startswith("#") and as_spelt(names[0], self._edges) not in self._edges:
            faults.note(f"{place}: the row {quoted(names[0])} is taken for a comment, and is left out")
            return ()
        options = [self._named(place, name) for name in names]
        edges = [own[0] for own in options]
        if any(len(own) > 1 for own in options):
            turns = [[a, b] for a in options[0] for b in options[-1] if b in self._ahead.get(a, ())]
            if len(turns) != 1 or len(names) > 2:
                listed = "; ".join(f"{quoted(n)} is {some(own, 12)}" for n, own in zip(names, options, strict=True))
                raise InputError(f"{place}: these names are ambiguous, so give the ids of edges: {listed}")
            edges = turns[0]
        legs = [self._leg(*pair) for pair in pairwise(edges)]
        if vehicles and not all(legs):
            raise InputError(f"{place}: a car cannot turn from {quoted(edges[0])} to {quoted(edges[-1])}")
        return (edges[0], *(edge for leg in legs for edge in leg)) if all(legs) else ()

    def _named(self, place: str, name: str) -> list[str]:
        if (edge := as_spelt(name, self._edges)) in self._edges:
            return [edge]
        if edges := Names(self._net.roads).edges_of(name):
            return edges
        raise InputError(f"{place}: {self._net.path.name} has no edge {quoted(name)}{closest(name, self._edges)}")

    def _leg(self, origin: str, destination: str) -> Route:
        """The fewest edges after `origin` that lead to `destination` within one junction, or none."""
        front: list[tuple[Route, float]] = [((origin,), 0.0)]
        seen = {origin}
        for way, length in front:
            for edge in self._ahead.get(way[-1], ()):
                if edge == destination:
                    return (*way[1:], edge)
                if edge not in seen and length + self._edges[edge].length <= JUNCTION_SPAN:
                    seen.add(edge)
                    front.append(((*way, edge), length + self._edges[edge].length))
        return ()


class _AtSite:
    """The movements of one junction of a sheet, which first names it at `place`."""

    def __init__(
        self, geometry: Geometry, names: Names, site: Site, junction: Junction, said: UsersWord, place: str
    ) -> None:
        self._geometry, self._names, self._site, self._said, self._place = geometry, names, site, said, place
        self._called = (site.id, junction.name, *junction.clues)

    def ways(self, volumes: Mapping[Movement, float], faults: Faults) -> dict[Movement, Route]:
        """Without the movements that the network lacks. Those must have few vehicles, unless they are U-turns."""
        site, stray, found, lost = self._site, STRAY * sum(volumes.values()), {}, {}
        by_direction = defaultdict[str, float](float)
        for movement, vehicles in volumes.items():
            by_direction[movement.approach] += vehicles
        said = {direction: self._said.on(self._called, direction) for direction in by_direction}
        approaches = self._approaches(by_direction, said, stray)
        for movement, vehicles in volumes.items():
            wanted = {m.turn for m, own in volumes.items() if m.approach == movement.approach and own}
            exit_edge = self._said.on(self._called, movement.code)
            if NONE in (exit_edge, said[movement.approach]):
                continue
            ways = self._geometry.ways(site, approaches[movement.approach]) if movement.approach in approaches else []
            meant = (
                [w for w in ways if exit_edge in w.edges[1:]]
                if exit_edge
                else by_turn(ways, wanted).get(movement.turn, [])
            )
            if len(meant) == 1:
                found[movement] = meant[0].edges
            elif exit_edge or (vehicles > stray and movement.turn != "U") or (vehicles and meant):
                exits = some((self._names.edge(way.edges[-1]) for way in meant or ways), 8) or "nowhere"
                raise InputError(
                    f"{self._place}: {movement.code} has {vehicles:g} vehicles, but it is not clear where they go: at "
                    f"{self._names.signal(site.id)}, that approach leads to {exits}; say which with --match "
                    f"{quoted(f'{site.id}:{movement.code}=EDGE')}, or ={NONE}"
                )
            elif vehicles:
                lost[movement.code] = vehicles
        if lost:
            faults.note(
                f"the network has no {', '.join(lost)} at {self._names.signal(site.id)}, so the "
                f"{sum(lost.values()):g} vehicles counted there are left out"
            )
        # A way that one movement has is not also that of another, which nobody made.
        taken = {edges for movement, edges in found.items() if volumes[movement]}
        return {movement: edges for movement, edges in found.items() if volumes[movement] or edges not in taken}

    def _approaches(self, volumes: Mapping[str, float], said: Mapping[str, str], stray: float) -> dict[str, str]:
        """By direction. One with hardly any traffic may have none."""
        geometry, site, entering = self._geometry, self._site, self._geometry.approaches(self._site)
        known = {direction: as_spelt(edge, entering) for direction, edge in said.items() if edge not in ("", NONE)}
        listed = ", ".join(f"{quoted(edge)} heading {geometry.bearing(edge):.0f}°" for edge in entering)
        if wrong := [edge for edge in known.values() if edge not in entering]:
            raise InputError(
                f"--match: {some(wrong)} is no approach of {self._names.signal(site.id)}, which has {listed}"
            )
        for least in (-1.0, 0.0, stray):
            wanted = [direction for direction, own in volumes.items() if own > least and said[direction] != NONE]
            if (found := geometry.by_compass(site, wanted, known)) is not None:
                return found
        example = quoted(f"{site.id}:{next((d for d in wanted if d not in known), wanted[0])}=EDGE")
        raise InputError(
            f"{self._place}: it is not clear which approaches of {self._names.signal(site.id)} are {', '.join(wanted)}."
            f" It has {listed}; say which with --match {example}, or ={NONE}"
        )
