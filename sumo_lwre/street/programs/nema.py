"""Write a timing for SUMO's NEMA controller, where that runs it truly."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from lxml import etree

from sumo_lwre.model.controllers.nema.rings import MAIN, SIDE, Ring, RingPhase, Rings
from sumo_lwre.model.sumo_xml import seconds_text, set_parameters
from sumo_lwre.street.programs.lights import Lights, whole_seconds
from sumo_lwre.street.timing import TimedPhase, TimingPlan

HIGHEST_PHASE = 8
YIELDS_APART = 1.0  # seconds; SUMO ends both coordinated greens together
MOST_SHIFT = 5  # seconds that one phase may take from another
DEFAULT_PASSAGE = 3.0
DEFAULT_ZONE, SHORTEST_ZONE = 12.0, 6.0  # metres before the stop line
FEW_CALLS = 100.0  # vehicles in an hour, too few to call a phase for a lane beside them that has no detector
SURE_CALLS = 4.0  # vehicles in a cycle, with which only one cycle in fifty has none

Side = list[list[TimedPhase]]
"""The phases of both rings on one side of the barrier, in their order."""


class NotNemaError(Exception):
    """SUMO's NEMA controller would not run a timing truly. The message says what the timing has that it lacks."""


def nema_rings(lights: Lights) -> Rings:
    """Return the rings that SUMO is to run. Raises `NotNemaError` if there are none that would be true."""
    plan = lights.plan
    if any(phase.number > HIGHEST_PHASE for phase in plan.phases):
        raise NotNemaError(f"phases beyond {HIGHEST_PHASE}")
    if any("G" not in _vehicle_greens(lights, phase.number) for phase in plan.phases):
        raise NotNemaError("a phase in which no vehicle has right of way")
    if any(link.movement.turn == "T" and len(set(link.phases) & lights.phases.keys()) > 1 for link in lights.links):
        raise NotNemaError("through traffic whose green spans several phases")
    if any(lights.has_crossing(phase.number) and lights.usually_walked(phase) for phase in plan.phases):
        raise NotNemaError("walkers in most cycles")
    sides = _sides(plan)
    coordinated = plan.mode == "coordinated"
    main = _coordinated_phases(plan, sides[MAIN]) if coordinated else [ring[-1] for ring in sides[MAIN]]
    # The model lists each ring's turn before its through phase, and has the order in which they are served apart.
    written = [[sorted(ring, key=lambda phase: phase in main) for ring in side] for side in sides]
    rings = Rings(
        tuple(tuple(tuple(_ring_phase(lights, phase) for phase in ring) for ring in side) for side in written),
        tuple(dict.fromkeys(str(phase.number) for side in sides for ring in side for phase in ring)),
        frozenset(str(phase.number) for phase in (*main, *(ring[-1] for ring in sides[SIDE]))),
        coordinated,
        zero_at_end=True,
    )
    if not coordinated:
        return rings
    _check_coordination(rings)
    opens = next(slot.start for slot in plan.slots() if slot.phase is sides[MAIN][0][0])
    return _with_room(replace(rings, start=plan.start + opens - rings.main_side_delay))


def _vehicle_greens(lights: Lights, number: int) -> set[str]:
    return {letter for index, letter in lights.greens[number].items() if lights.links[index].lane}


def _sides(plan: TimingPlan) -> list[Side]:
    """Return the two sides of SUMO's barrier, the main street's first. A lone ring is run as both."""
    barriers = [list(rings.values()) for rings in plan.barriers]
    main = max(plan.phases, key=lambda p: (p.number in plan.coordinated, p.recall != "none", p.split))
    if all(len(rings) == 1 for rings in barriers):
        # In one ring, SUMO's barrier may stand anywhere: behind the main phase, and before the last two at most.
        ring = list(chain.from_iterable(rings[0] for rings in barriers))
        after = ring[ring.index(main) + 1 :] + ring[: ring.index(main)]
        barriers = [[[*after[2:], main]], [after[:2]]]
    elif len(barriers) == 3:
        # Two barriers of one phase each, as with split phasing, are one ring on the far side.
        place = next(n for n, side in enumerate(barriers) if any(main in ring for ring in side))
        others = barriers[place + 1 :] + barriers[:place]
        if all(len(side) == 1 for side in others):
            barriers = [barriers[place], [[phase for side in others for phase in side[0]]]]
    if len(barriers) != 2 or not all(len(side) <= 2 and all(0 < len(ring) <= 2 for ring in side) for side in barriers):
        raise NotNemaError("rings or barriers other than the usual two")
    barriers.sort(key=lambda side: not any(main in ring for ring in side))
    return [side if len(side) == 2 else side * 2 for side in barriers]


def _coordinated_phases(plan: TimingPlan, side: Side) -> list[TimedPhase]:
    """Return a phase of each ring. Where only one is named, the other ring's is the one that ends nearest to it."""
    ends = {slot.phase.number: slot.green_end for slot in plan.slots()}
    named = [phase for ring in side for phase in ring if phase.number in plan.coordinated]
    if {phase.number for phase in named} != set(plan.coordinated):
        raise NotNemaError("coordinated phases on both sides of the barrier")
    due = ends[named[0].number]
    return [min(ring, key=lambda phase: (phase not in named, abs(ends[phase.number] - due))) for ring in side]


def _ring_phase(lights: Lights, phase: TimedPhase) -> RingPhase:
    plan, greens = lights.plan, lights.greens[phase.number]
    slot = next(slot for slot in plan.slots() if slot.phase is phase)

    def letter(index: int) -> str:
        # SUMO lets `s` from one ring hide the other's yellow, so a turn on red waits for phases that exclude its own.
        beside_own = lights.alongside(phase.number).intersection(lights.links[index].phases)
        return greens.get(index) or ("r" if beside_own else lights.at_red(lights.links[index]))

    held = phase.number in plan.coordinated  # it lasts until its force-off, whatever its recall
    return RingPhase(
        str(phase.number),
        "".join(map(letter, range(len(lights.links)))),
        lights.least_green(phase),
        round(slot.green_end - slot.start if plan.mode == "coordinated" else phase.max_green, 3),
        phase.yellow,
        phase.all_red,
        phase.passage or DEFAULT_PASSAGE,
        min_recall=held or phase.recall != "none" or cannot_be_called(lights, phase) or phase is yield_keeper(lights),
        max_recall=phase.recall == "max" and not held,
    )


def cannot_be_called(lights: Lights, phase: TimedPhase) -> bool:
    """Tell whether walkers or drivers might wait for the phase in vain, as SUMO detects only lanes with a `G`."""
    called = {lights.links[index].lane for own in lights.greens.values() for index in own if own[index] == "G"}
    own = [lights.links[index] for index in lights.greens[phase.number]]
    unseen = [link for link in own if link.lane not in called and not link.movement.turn_on_red]
    waiting = (link for link in own if link.lane in called and not link.movement.turn_on_red)
    callers = {link.movement.key: link.movement.volume or 0 for link in waiting}
    few = sum(callers.values()) < FEW_CALLS
    return lights.has_crossing(phase.number) or (few and any(link.movement.volume != 0 for link in unseen))


def yield_keeper(lights: Lights) -> TimedPhase | None:
    """Return the phase whose recall must keep a single yield point, if one must.

    Without a call at that point, SUMO would end the coordinated greens whenever the next one comes. So where the other
    phases are quiet, the busiest of them is called in every cycle.
    """
    plan = lights.plan
    others = [phase for phase in plan.phases if phase.number not in plan.coordinated]
    if not (plan.coordinated and plan.single_yield and others) or any(phase.recall != "none" for phase in others):
        return None

    def calls(phase: TimedPhase) -> float:
        own = {lights.links[index].movement for index in lights.greens[phase.number]}
        return sum(movement.volume or 0 for movement in own if not movement.turn_on_red) * plan.cycle / 3600

    is_counted = any(link.movement.volume for link in lights.links)
    return max(others, key=calls) if is_counted and sum(map(calls, others)) < SURE_CALLS else None


def _check_coordination(rings: Rings) -> None:
    services = [own for ring in rings.sides[MAIN] for own in rings.services(ring, MAIN)]
    ends = [service.end for service in services if service.phase.name in rings.coordinated_phases]
    if rings.lagging(MAIN):
        turns = [ring[0] for ring in rings.sides[MAIN]]
        served = rings.all_lag(MAIN) and abs(rings.main_greens_end_apart) < 1e-6
        if not served or any(turn.min_green < rings.least_lagging_green(r) for r, turn in enumerate(turns)):
            raise NotNemaError("a turn that lags behind the coordinated phases")
    if max(ends) - min(ends) > YIELDS_APART + 1e-6:
        raise NotNemaError("coordinated greens that end apart")


def _with_room(rings: Rings) -> Rings:
    """Lengthen each split that SUMO would skip in every cycle, at the cost of its ring's other phase."""
    added: dict[str, float] = {}
    for number, side in enumerate(rings.sides):
        for ring in side:
            first, last = rings.in_order(ring)[0], rings.in_order(ring)[-1]
            may_shift = len(ring) == 2 and not (number == MAIN and rings.lagging(MAIN))
            tenths = sorted(range(-10 * MOST_SHIFT, 10 * MOST_SHIFT + 1), key=abs) if may_shift else [0]
            shift = next((n / 10 for n in tenths if _is_served(rings, ring, number, n / 10)), None)
            if shift is None:
                raise NotNemaError("splits that leave no time beyond the minimum greens")
            added |= {first.name: shift, last.name: -shift}
    return rings.with_each(lambda phase: replace(phase, max_green=round(phase.max_green + added[phase.name], 3)))


def _is_served(rings: Rings, ring: Ring, side: int, shift: float) -> bool:
    """Tell whether each phase's minimum green ends by its force-off, if the first has `shift` seconds more.

    SUMO switches on whole seconds, and the rings cross the barrier after the later green and the longer clearance.
    """
    opens = rings.start + rings.main_side_delay
    before = [list(rings.services(own, 1 - side))[-1] for own in rings.sides[1 - side]]
    ended = opens + max(own.end for own in before) - (rings.cycle if side == MAIN else 0.0)
    start = whole_seconds(ended) + max(whole_seconds(own.phase.clearance) for own in before)
    for n, service in enumerate(rings.services(ring, side)):
        force_off = opens + service.end + (shift if n == 0 else 0.0)
        if start + whole_seconds(service.phase.min_green) > force_off + 1e-6:
            return False
        start = whole_seconds(force_off) + whole_seconds(service.phase.clearance)
    return True


def lengthened(lights: Lights, rings: Rings) -> list[int]:
    """Return the phases that have more green in SUMO's rings than in the timing."""
    greens = {slot.phase.number: slot.green_end - slot.start for slot in lights.plan.slots()}
    return [number for number in greens if rings.phases[str(number)].max_green > greens[number] + 1e-3]


def nema_elements(lights: Lights, rings: Rings, program: etree._Element) -> Iterator[etree._Element]:
    """Fill an empty `tlLogic` element, and yield the detectors that it reads."""
    plan = lights.plan
    offset = rings.start + rings.zero
    program.attrib.update({"type": "NEMA", "offset": seconds_text(offset % rings.cycle if rings.coordinated else 0)})
    for phase in rings.phases.values():
        times = {"duration": phase.max_green, "minDur": phase.min_green, "maxDur": phase.max_green}
        times |= {"vehext": phase.passage or DEFAULT_PASSAGE, "yellow": phase.yellow, "red": phase.red}
        texts = {name: seconds_text(seconds) for name, seconds in times.items()}
        etree.SubElement(program, "phase", {**texts, "state": phase.state, "name": phase.name})

    def slots(ring: Sequence[RingPhase]) -> list[str]:
        return ["0"] * (2 - len(ring)) + [phase.name for phase in rings.in_order(tuple(ring))]

    parameters = {
        **{f"ring{r + 1}": ",".join(name for side in rings.sides for name in slots(side[r])) for r in (0, 1)},
        "barrier2Phases": ",".join(rings.coordinated_phases),
        "barrierPhases": ",".join(rings.last_phases(SIDE)),
        "minRecall": ",".join(name for name, phase in rings.phases.items() if phase.min_recall),
        "maxRecall": ",".join(name for name, phase in rings.phases.items() if phase.max_recall),
        # The other type holds the coordinated greens beyond their yield point when the next phase has no call.
        "controllerType": "Type170",
        "coordinate-mode": str(rings.coordinated).lower(),
        "total-cycle-length": seconds_text(rings.cycle),
        "fixForceOff": str(plan.fixed_force_off).lower(),
    }
    set_parameters(program, parameters)
    for lane, metres in {link.lane: link.detector or DEFAULT_ZONE for link in lights.links if link.lane}.items():
        name = f"{program.get('programID')}_{lane}"
        set_parameters(program, {lane: name})
        place = {"lane": lane, "endPos": "-0.1", "length": f"{max(metres, SHORTEST_ZONE):.1f}", "friendlyPos": "true"}
        yield etree.Element("laneAreaDetector", {"id": name, **place, "file": "NUL"})
