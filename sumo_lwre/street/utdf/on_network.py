"""Lay the lanes, volumes and timings of a Synchro file over the street of a network that the user has."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from sumo_lwre.inputs.faults import closest, quoted, some
from sumo_lwre.model.compass import POINTS, turned
from sumo_lwre.model.errors import InputError
from sumo_lwre.street.description import Guess, Intersection, PedestrianCrossing, Road, Street, TurningMovement
from sumo_lwre.street.utdf.approaches import SynchroApproach, phases_in, turns_by_heading
from sumo_lwre.street.utdf.reading import compass_point, with_counts_only
from sumo_lwre.street.utdf.table import SynchroFile
from sumo_lwre.street.utdf.timings import read_timings

NEXT_POINT = 45.0  # degrees by which a heading in the file may differ from the network's


def timed_network(file: SynchroFile, street: Street, matches: Mapping[str, str]) -> Street:
    """Return the network's street with all that the file says of its signals. Raises one `InputError` with all faults.

    A node is the signal that has its INTID as id, unless `matches` names another. `matches` may also give the edge of
    an approach, under a key such as 12:NB.
    """
    faults, junctions, roads = file.faults, dict(street.junctions), dict(street.roads)
    controllers, guesses = dict(street.controllers), set(street.guesses)
    nodes = file.ids("Lanes")
    for key, value in matches.items():
        known = street.roads if ":" in key else street.junctions
        if key.partition(":")[0] not in nodes:
            faults.add(f"--match {key}={value}: {file.name} has no lanes for node {quoted(key.partition(':')[0])}")
        elif value not in known:
            kind = "approach to a signal" if ":" in key else "signal"
            faults.add(f"--match {key}={value}: the network has no {kind} {quoted(value)}{closest(value, known)}")
    faults.check()
    signals = {node: matches.get(node, node) for node in nodes if matches.get(node, node) in street.junctions}
    plans, missing = list(read_timings(file)), []
    for plan in plans:
        own = {signals.get(node) for node in plan.junctions}
        if own == {None}:
            missing.append(plan.id)
        elif len(own) > 1:
            faults.add(
                f"{file.name}: the nodes {some(plan.junctions)} share a controller, so they must be one signal of the"
                " network; join them there, and name that signal for each with --match"
            )
        else:
            signal = signals[plan.id]
            junction = _unserved(junctions[signal])
            for node in plan.junctions:
                junction = _with_node(file, node, junction, roads, matches, guesses)
            junctions[signal] = _with_crossings(junction, phases_in(file.entry("Lanes", plan.id), "Phase", "PED"))
            controllers[signal] = replace(plan, id=signal, junctions=(signal,), name=plan.id)
            guesses.discard(Guess("timing", signal))
    faults.check()
    if len(missing) == len(plans):
        raise InputError(
            f"{file.name}: none of its timed nodes ({some(missing)}) is a signal of the network"
            f" ({some(street.junctions)}); say which is which, as in --match {next(iter(missing), '1')}=SIGNAL"
        )
    if missing:
        faults.note(f"the nodes {some(missing)} are no signals of the network, and are left out; --match names them")
    street = replace(street, junctions=junctions, roads=roads, controllers=controllers)
    return replace(street, metric=file.metric, guesses=frozenset(guesses), notes=tuple(faults.notes))


def _unserved(junction: Intersection) -> Intersection:
    """The phases of the network's own program mean nothing to the file's controller."""
    movements = tuple(replace(movement, protected=(), permitted=()) for movement in junction.movements)
    return replace(junction, movements=movements)


def _with_node(
    file: SynchroFile,
    node: str,
    junction: Intersection,
    roads: dict[str, Road],
    matches: Mapping[str, str],
    guesses: set[Guess],
) -> Intersection:
    """Return the junction with the node's movements, and give its `roads` the node's lanes."""
    lanes, movements = file.entry("Lanes", node), {movement.key: movement for movement in junction.movements}
    arriving = [roads[road] for road in dict.fromkeys(movement.approach for movement in junction.movements)]
    lanes.require("Lanes")
    described = []
    for heading, turns in turns_by_heading(lanes).items():
        approach = SynchroApproach(lanes, heading, tuple(turns))
        if not approach.open_turns:
            continue
        road = roads.get(matches.get(f"{node}:{heading}", "")) or _arriving_as(compass_point(heading), arriving)
        if road not in arriving:
            choices = ", ".join(f"{quoted(own.id)} ({own.heading})" for own in arriving)
            cause = f"no single approach of signal {quoted(junction.id)} is {heading}: it has {choices}"
            lanes.fault("Lanes", "", f"{cause}; name one with --match {node}:{heading}=EDGE")
            continue
        by_turn = {own.turn: own.exit for own in junction.movements if own.approach == road.id}
        exits = {turn: by_turn[turn] for turn in approach.open_turns if turn in by_turn}
        for turn in (turn for turn in approach.turns if turn not in exits and approach.volume(turn)):
            lanes.fault(
                "Volume", heading + turn, f"edge {quoted(road.id)} has no such turn, or the file no lane for it"
            )
        roads[road.id] = replace(road, lanes=approach.stop_line(exits) or road.lanes)
        guesses.discard(Guess("lanes", road.id))
        described += [approach.movement(turn, road.id, exits[turn], signalised=True) for turn in exits]
    movements |= {movement.key: movement for movement in with_counts_only(described)}
    return replace(junction, movements=tuple(movements.values()))


def _arriving_as(heading: str, roads: list[Road]) -> Road | None:
    """Return the one road whose heading is nearest to this one, if that is near enough."""

    def apart(road: Road) -> float:
        return abs(turned(*(360 * POINTS.index(point) / len(POINTS) for point in (heading, road.heading))))

    least = min(map(apart, roads), default=360.0)
    nearest = [road for road in roads if apart(road) == least]
    return nearest[0] if len(nearest) == 1 and least <= NEXT_POINT else None


def _with_crossings(junction: Intersection, exclusive: tuple[int, ...]) -> Intersection:
    """Let walkers go in their own phase, or else with the through traffic that does not cross their path."""

    def phased(crossing: PedestrianCrossing) -> PedestrianCrossing:
        def phases(movement: TurningMovement) -> tuple[int, ...]:
            return movement.protected if movement.turn != "T" else (*movement.protected, *movement.permitted)

        over = [own for own in junction.movements if set(own.key) & set(crossing.roads)]
        closed = {number for own in over if own.turn != "R" or own.approach in crossing.roads for number in phases(own)}
        beside = [own for own in junction.movements if own not in over and own.turn in ("T", "L")]
        open_phases = [n for own in sorted(beside, key=lambda own: own.turn != "T") for n in phases(own)]
        return replace(crossing, phases=exclusive or tuple(n for n in open_phases if n not in closed)[:1])

    return replace(junction, crossings=tuple(map(phased, junction.crossings)))
