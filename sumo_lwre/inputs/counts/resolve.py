"""Find each counted turn in the network, as consecutive edges."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.counts.count import Count, CountedMovement, Junction
from sumo_lwre.inputs.counts.labels import CLASSES
from sumo_lwre.inputs.counts.matching import Matcher
from sumo_lwre.inputs.counts.movements import CountedJunction
from sumo_lwre.inputs.counts.sites import Geometry
from sumo_lwre.inputs.counts.users_word import UsersWord
from sumo_lwre.inputs.faults import Faults, closest, quoted, some
from sumo_lwre.inputs.net_file import NetFile
from sumo_lwre.inputs.routing import Route
from sumo_lwre.inputs.turns import open_turns
from sumo_lwre.model.counts import Match
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.junctions import for_motors
from sumo_lwre.model.names import Names
from sumo_lwre.model.roads import Roads
from sumo_lwre.model.spelling import as_spelt

JUNCTION_SPAN = 100.0  # metres of edges that a turn may cross without naming them, as in a roundabout


def resolve_counts(
    counts: Sequence[Count], net: NetFile, said: UsersWord, faults: Faults
) -> tuple[list[Count], tuple[Match, ...]]:
    """The counts on their edges, and how the junctions that a sheet names were matched."""
    volumes, places = defaultdict[Route | CountedMovement, float](float), dict[Route | CountedMovement, str]()
    for count in counts:
        volumes[count.movement or count.edges] += count.vehicles
        places.setdefault(count.movement or count.edges, count.place)
    ways, on_edges = dict[Route | CountedMovement, Route](), _OnEdges(net)
    for turn in (turn for turn in places if not isinstance(turn, CountedMovement)):
        with faults.collecting():
            ways[turn] = on_edges.way(places[turn], turn, volumes[turn], faults)
    junctions: dict[Junction, dict[CountedMovement, float]] = defaultdict(dict)
    for movement in (turn for turn in places if isinstance(turn, CountedMovement)):
        junctions[movement.junction][movement] = volumes[movement]
    matches = []
    if junctions:
        geometry, can_drive = Geometry(net.roads), _drivable(counts, net.roads)
        matcher, first = Matcher(geometry, said), {j: places[next(iter(own))] for j, own in junctions.items()}
        for junction, (site, how) in matcher.sites(first, faults).items():
            with faults.collecting():
                at_site = CountedJunction(
                    geometry, matcher, site, junction, junctions[junction], said, first[junction], faults
                )
                found = at_site.ways(can_drive)
                ways.update(found.items())
                matches.append(Match(junction.name, site.id, how, tuple((m.code, e) for m, e in found.items())))
    if not faults.lines:
        said.check_used(junction.name for junction in junctions)
    if len(set(ways.values())) > limits.COUNTED_TURNS:
        raise InputError(f"{counts[0].place}: there are more than the limit of {limits.COUNTED_TURNS:,} turns")
    resolved = [c._replace(edges=way) for c in counts if (way := ways.get(c.movement or c.edges))]
    return resolved, tuple(dict.fromkeys(matches))


def _drivable(counts: Sequence[Count], roads: Roads) -> Callable[[CountedMovement, Route], bool]:
    """Return a test of whether any class that was counted on a movement may drive these edges."""
    classes = defaultdict(set)
    for count in counts:
        if count.vehicles and count.kind in CLASSES:
            classes[count.movement].add(CLASSES[count.kind])
    turns = {name: open_turns(roads, name) for name in set().union(*classes.values())}

    def can_drive(movement: CountedMovement, edges: Route) -> bool:
        return any(all(turn in turns[name] for turn in pairwise(edges)) for name in classes[movement])

    return can_drive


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

    @cached_property
    def _connected(self) -> set[tuple[str, str]]:
        """The turns of all motor traffic, whether or not cars may make them."""
        roads = self._net.roads
        return {turn for turn, ways in open_turns(roads, "ignoring").items() if any(for_motors(roads, w) for w in ways)}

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
        if not all(legs) and self._connected.issuperset(pairwise(edges)):
            return tuple(edges)  # the classes to which it is closed are left out later, with a warning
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
