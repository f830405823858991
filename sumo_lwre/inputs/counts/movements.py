"""Put the movements that a sheet gives for one junction, such as NBL, on the network's edges."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

from sumo_lwre.inputs.counts.count import CountedMovement, Junction
from sumo_lwre.inputs.counts.directions import Reading, read_compass, read_turns
from sumo_lwre.inputs.counts.matching import Matcher
from sumo_lwre.inputs.counts.sites import Access, Arm, Geometry, Site, Way
from sumo_lwre.inputs.counts.users_word import NONE, UsersWord
from sumo_lwre.inputs.faults import Faults, quoted
from sumo_lwre.inputs.routing import Route
from sumo_lwre.model.compass import POINTS, turned
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.spelling import as_spelt
from sumo_lwre.model.street_names import streets_named

STRAY = 0.02  # of a junction's vehicles, which may be counted on a turn that the network bans
_ANGLES = {"L": -90.0, "T": 0.0, "R": 90.0, "U": 180.0}
_ACCESS = {
    Access.STREET: "",
    Access.BANNED: ", banned",
    Access.DRIVEWAY: ", a driveway",
    Access.CLOSED: ", closed to cars",
}


class CountedJunction:
    """One junction of a sheet, which first names it at `place`, and the vehicles of each of its movements."""

    def __init__(
        self,
        geometry: Geometry,
        matcher: Matcher,
        site: Site,
        junction: Junction,
        volumes: Mapping[CountedMovement, float],
        said: UsersWord,
        place: str,
        faults: Faults,
    ) -> None:
        self._geometry, self._names, self._site, self._junction = geometry, matcher.names, site, junction
        self._volumes, self._said, self._place, self._faults = volumes, said, place, faults
        by_streets = (name for name in said.junctions if matcher.is_called(site, name))
        self._called = (junction.name, *junction.clues, site.id, *by_streets)
        self._label = self._names.signal(site.id)
        self._stray = STRAY * sum(volumes.values())

    def ways(self, can_drive: Callable[[CountedMovement, Route], bool]) -> dict[CountedMovement, Route]:
        """Return the edges of each movement that the network has. All that is unclear is added to the faults.

        `can_drive` tells whether some of a movement's vehicles, such as its buses, may take a way that cars may not.
        """
        volumes, arms = self._volumes, self._arms()
        ways = {direction: self._geometry.ways(self._site, arm) for direction, arm in arms.items()}
        found: dict[CountedMovement, Route] = {}
        lacking: list[CountedMovement] = []
        closed: dict[CountedMovement, Route] = {}
        for movement, vehicles in volumes.items():
            said = self._said.on(self._called, movement.code)
            if NONE in (said, self._said.on(self._called, movement.approach)):
                continue
            if movement.approach not in arms:
                lacking.append(movement)
                continue
            options = ways[movement.approach]
            wanted = {other.turn for other, own in volumes.items() if other.approach == movement.approach and own}
            meant = read_turns(options, wanted, movement.approach, arms).get(movement.turn, [])
            meant = [self._given_way(movement, said, options, meant)] if said else meant
            if len(meant) == 1:
                edges = meant[0].edges
                is_open = not self._closed_to_cars(edges) or can_drive(movement, edges)
                (found if is_open else closed)[movement] = edges
            elif (vehicles and meant) or (vehicles > self._stray and movement.turn != "U"):
                self._ask_for_way(movement, meant, options)
            else:
                lacking.append(movement)
        self._leave_out(lacking, closed)
        # A way that one movement has is not also that of another, which nobody made.
        taken = {edges for movement, edges in found.items() if volumes[movement]}
        return {movement: edges for movement, edges in found.items() if volumes[movement] or edges not in taken}

    def _arms(self) -> dict[str, Arm]:
        """Return the arm of each direction. One with hardly any traffic may have none."""
        arms = self._geometry.arms(self._site)
        volumes, headings = defaultdict[str, float](float), dict[str, str]()
        for movement, vehicles in self._volumes.items():
            volumes[movement.approach] += vehicles
            headings[movement.approach] = headings.get(movement.approach) or movement.street
        known = {}
        for direction in volumes:
            said = self._said.on(self._called, direction)
            if said == NONE:
                del headings[direction]
            elif arm := next(
                (a for a in arms if as_spelt(said, self._geometry.roads.edges) in (a.edge, *a.beside)), None
            ):
                known[direction] = arm
            elif streets_named(said, {arm.street for arm in arms}):
                headings[direction] = said
            elif said:
                listed = ", ".join(map(self._arm_text, arms))
                raise InputError(f"--match: {quoted(said)} is no approach of {self._label}, which has {listed}")
        for least in (-1.0, 0.0, self._stray):
            wanted = {direction: text for direction, text in headings.items() if volumes[direction] > least}
            if (reading := read_compass(arms, wanted, known)) and reading.clear:
                return reading.arms
        return self._ask_for_arms(arms, wanted, known, reading or self._partial_reading(arms, wanted, known))

    def _partial_reading(self, arms: Sequence[Arm], headings: Mapping[str, str], known: Mapping[str, Arm]) -> Reading:
        """Where no reading fits all directions, give the free arms to those that they fit best."""
        found = dict(known)
        pairs = [(abs(turned(45 * POINTS.index(d), arm.bearing)), d, arm) for d in headings for arm in arms]
        for _, direction, arm in sorted(pairs, key=lambda pair: (pair[2].access, pair[0])):
            if direction not in found and arm not in found.values():
                found[direction] = arm
        return Reading(found, clear=False)

    def _ask_for_arms(
        self, arms: Sequence[Arm], wanted: Mapping[str, str], known: Mapping[str, Arm], guess: Reading
    ) -> dict[str, Arm]:
        """Report the directions as unclear, and return the arms that are suggested for them."""
        directions, choices = [d for d in wanted if d not in known], list(map(self._arm_text, arms))
        values = {d: guess.arms[d].edge if d in guess.arms else NONE for d in directions}
        example = quoted(f"{self._site.id}:{directions[0]}={values[directions[0]]}")
        self._faults.add(
            f"{self._place}: it is not clear which approaches of {self._label} are {', '.join(directions)}."
            f" It has {', '.join(choices)}; say which with --match {example}, or ={NONE}"
        )
        for direction, value in values.items():
            question = f"{self._place}: which approach of {self._label} is {direction}?"
            self._said.suggest(f"{self._junction.name}:{direction}", value, question, choices)
        return guess.arms

    def _given_way(self, movement: CountedMovement, said: str, options: Sequence[Way], meant: Sequence[Way]) -> Way:
        """Return the way that --match names, by one of its edges or by the street that it leads to."""
        edge = as_spelt(said, self._geometry.roads.edges)
        named = [way for way in options if edge in way.edges[1:]]
        named = named or [way for way in options if streets_named(said, [self._street_after(way)])]
        named = [way for way in named if way in meant] or named
        if len(named) != 1:
            listed = ", ".join(map(self._way_text, options))
            raise InputError(
                f"--match: {quoted(said)} is not one exit of {movement.code} at {self._label}."
                f" That approach leads to {listed}"
            )
        return named[0]

    def _ask_for_way(self, movement: CountedMovement, meant: Sequence[Way], options: Sequence[Way]) -> None:
        question = (
            f"{self._place}: {movement.code} has {self._volumes[movement]:g} vehicles,"
            " but it is not clear where they go"
        )
        exits = ", ".join(map(self._way_text, meant or options)) or "nowhere"
        self._faults.add(
            f"{question}: at {self._label}, that approach leads to {exits}; say which with --match "
            f"{quoted(f'{self._site.id}:{movement.code}=EDGE')}, or ={NONE}"
        )
        guess = min(meant, key=lambda way: abs(turned(_ANGLES[movement.turn], way.angle)), default=None)
        key, choices = f"{self._junction.name}:{movement.code}", map(self._way_text, options)
        self._said.suggest(key, guess.edges[-1] if guess else NONE, f"{question}.", choices)

    def _leave_out(self, lacking: Sequence[CountedMovement], closed: Mapping[CountedMovement, Route]) -> None:
        def listed(movements: Sequence[CountedMovement]) -> tuple[str, float]:
            codes = dict.fromkeys(movement.code for movement in movements if self._volumes[movement])
            return ", ".join(codes), sum(self._volumes[movement] for movement in movements)

        label = self._names.label(self._site.id)
        codes, vehicles = listed(lacking)
        if vehicles:
            self._faults.left_out(
                f"the network has no {codes} at {label}, so the {vehicles:g} vehicles counted there are left out"
            )
        codes, vehicles = listed(list(closed))
        if vehicles:
            used = (edge for movement, edges in closed.items() if self._volumes[movement] for edge in edges)
            barred = ", ".join(map(quoted, self._closed_to_cars(dict.fromkeys(used))))
            self._faults.left_out(
                f"at {label}, the {vehicles:g} vehicles counted on {codes} are left out, as they use a road that is"
                f" closed to cars, such as a driveway. If cars do drive there, allow them on {barred}"
            )

    def _closed_to_cars(self, edges: Iterable[str]) -> list[str]:
        roads = self._geometry.roads
        return [edge for edge in edges if not any(lane.allows("passenger") for lane in roads.edges[edge].lanes)]

    def _street_after(self, way: Way) -> str:
        return self._geometry.street_of(way.edges[-1], forward=True)

    def _arm_text(self, arm: Arm) -> str:
        street = f" on {arm.street}" if arm.street else ""
        return f"{quoted(arm.edge)} heading {arm.bearing:.0f}°{street}{_ACCESS[arm.access]}"

    def _way_text(self, way: Way) -> str:
        street = f"{name}, " if (name := self._street_after(way)) else ""
        side = "back" if way.turn == "U" else f"{abs(way.angle):.0f}° {'right' if way.angle > 0 else 'left'}"
        return f"{quoted(way.edges[-1])} ({street}{side}{_ACCESS[way.access]})"
