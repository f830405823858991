"""plan.json: a plan with the states that it was made for, so that it cannot run on the wrong signals."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Final, Literal

from pydantic import Field, TypeAdapter, ValidationError

from sumo_lwre.model.actuation import Actuation, Green, Priority, RingTiming
from sumo_lwre.model.circles import circle_of, substance
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.controllers.nema.stored import format_2_states, from_format_2, reversed_sides
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import POLLUTANTS, Cap
from sumo_lwre.model.plan import Block, Period, Plan, Program, Timing
from sumo_lwre.model.safety import plan_faults, timing_faults
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import COMPUTED_MINIMA, Phase, Phasing, Signal
from sumo_lwre.model.spelling import as_spelt
from sumo_lwre.model.stored import Stored, read_stored, stored_json
from sumo_lwre.model.switching import SETTLING, chained

FORMAT: Final = 4
LONGEST_PLAN = 15 * 86_400.0
MOST_PHASES = 200  # in a phasing
_MOST_FAULTS = 20
_IN_MEMORY = Path("the plan")  # stands in messages where a file's name would


_Seconds = Annotated[float, Field(ge=0.001, le=1e9)]
_Time = Annotated[float, Field(ge=-1e9, le=1e9)]
_Place = Annotated[int, Field(ge=0)]


class _Block(Stored):
    repeats: Annotated[int, Field(ge=1, le=10**9)]
    durations: Annotated[tuple[Annotated[float, Field(ge=0, le=1e9)], ...], Field(min_length=1)]


class _Zones(Stored):
    seconds: Annotated[float, Field(gt=0, le=60)]
    outnumbered: Annotated[float, Field(ge=1, le=1000)]
    rests: tuple[_Place, ...] = ()


class _Actuation(Stored):
    least: tuple[_Seconds, ...]
    most: tuple[_Seconds, ...]
    coordinated: _Place | None = None
    gap: _Seconds | None = None
    jam: _Seconds | None = None
    zones: _Zones | None = None
    skips: tuple[_Place, ...] | None = None


class _Phase(Stored):
    state: Annotated[str, Field(pattern="^[rygGsuoOY]+$")]
    duration: _Seconds
    shortest: _Seconds
    longest: _Seconds
    on_call: Annotated[float, Field(ge=0, le=1e9)] | None = None


class _BusDetector(Stored):
    edge: str
    lane: _Place
    metres: Annotated[float, Field(ge=1, le=2000)]
    links: Annotated[tuple[_Place, ...], Field(min_length=1)]


class _Priority(Stored):
    detectors: Annotated[tuple[_BusDetector, ...], Field(min_length=1)]
    early: tuple[Annotated[float, Field(ge=0, le=1e9)], ...] = ()
    late: tuple[Annotated[float, Field(ge=0, le=1e9)], ...] = ()


class _Green(Stored):
    phase: str
    least: _Seconds
    most: _Seconds
    passage: _Seconds | None = None
    yellow: _Seconds | None = None
    red: _Seconds | None = None


class _RingTiming(Stored):
    greens: tuple[_Green, ...]
    coordinated: bool
    reversed: tuple[Literal[0, 1], ...] | None = None
    sequence: tuple[str, ...] | None = None
    coordinated_phases: tuple[str, ...] | None = None


class _Cycles(Stored):
    start: _Time
    blocks: Annotated[tuple[_Block, ...], Field(min_length=1)]
    actuated: _Actuation | None = None
    nema: _RingTiming | None = None

    def timing(self, signal: Signal | None, phasing: Phasing = ()) -> Timing:
        """Return the timing. Without the `signal`, a NEMA sequence that the file leaves to it is empty."""
        blocks = tuple(Block(block.repeats, block.durations) for block in self.blocks)
        nominal = Timing(self.start, blocks, phasing=phasing)
        if self.actuated:
            settings = self.actuated.model_dump(exclude_none=True)
            return replace(nominal, control=TypeAdapter(Actuation).validate_python(settings))
        if not self.nema or (signal and not signal.rings):
            return nominal
        nema, greens = self.nema, tuple(Green(**green.model_dump()) for green in self.nema.greens)
        if nema.sequence is None and signal and signal.rings:
            sides = nema.reversed or ()
            return from_format_2(signal, signal.rings, nominal, greens, sides, coordinated=nema.coordinated)
        control = RingTiming(greens, nema.coordinated, nema.sequence or (), nema.coordinated_phases or ())
        return replace(nominal, control=control)


class _Program(_Cycles):
    since: _Time
    plan: _Place
    blocks: Annotated[tuple[_Block, ...], Field(min_length=1, max_length=1)]


class _States(Stored):
    states: tuple[str, ...] | None = None  # a plan that was made in Python does not know them
    phasing: Annotated[tuple[_Phase, ...], Field(min_length=2, max_length=MOST_PHASES)] | None = None


class _Timing(_Cycles, _States):
    programs: Annotated[tuple[_Program, ...], Field(min_length=2)] | None = None
    priority: _Priority | None = None

    @property
    def parts(self) -> tuple[_Cycles, ...]:
        return self, *(self.programs or ())

    @property
    def has_sequence(self) -> bool:
        return any(part.nema and part.nema.sequence is not None for part in self.parts)

    @property
    def format(self) -> Literal[2, 3, 4]:
        """The first format that can hold it."""
        greens = [green for part in self.parts if part.nema for green in part.nema.greens]
        if any(green.yellow or green.red for green in greens):
            return 4
        if self.phasing or self.priority or any(part.actuated and part.actuated.skips for part in self.parts):
            return 4
        return 3 if self.has_sequence else 2

    def whole(self, signal: Signal | None) -> Timing:
        """Return the timing with its phasing and its programs."""
        phasing = tuple(Phase(**phase.model_dump(exclude_none=True)) for phase in self.phasing or ())
        programs = tuple(Program(p.since, p.plan, p.timing(signal, phasing)) for p in self.programs or ())
        priority = TypeAdapter(Priority).validate_python(self.priority.model_dump()) if self.priority else None
        timing = replace(self.timing(signal, phasing), programs=programs, priority=priority)
        if programs and signal and self.states != signal.states and not any(timing_faults(signal, timing)):
            return chained(signal, programs) or timing  # its blocks are in the order of format 2
        return timing


class _Period(Stored):
    begin: _Time
    plan: _Place


def _fields(signal: Signal | None, timing: Timing) -> dict[str, object]:
    blocks = [{"repeats": int(block.repeats), "durations": block.durations} for block in timing.blocks]
    fields: dict[str, object] = {"start": timing.start, "blocks": blocks}
    if isinstance(control := timing.control, Actuation):
        fields["actuated"] = asdict(control) | {"skips": control.skips or None}
    elif control:
        nema = asdict(control) | {"coordinated_phases": control.coordinated_phases or None}
        if signal and signal.rings and (sides := reversed_sides(signal.rings, control)) is not None:
            nema |= {"reversed": sides, "sequence": None}
        fields["nema"] = nema
    return fields


class _Cap(Stored):
    pollutant: str
    edges: tuple[str, ...]
    limit: Annotated[float, Field(ge=0)]
    percent: bool = False


class _PlanFile(Stored):
    """Format 1 is format 2 with fixed-time signals alone, and format 2 is format 3 without a NEMA `sequence`.

    Format 4 adds a signal's `phasing`, the stages that it `skips`, its bus `priority`, and the
    `yellow` and `red` of a NEMA phase.
    """

    format_version: Literal[1, 2, 3, 4]
    network: str = ""
    timings: dict[str, _Timing]
    kept: tuple[str, ...] = ()
    caps: tuple[_Cap, ...] = ()
    periods: tuple[_Period, ...] | None = None


def plan_json(plan: Plan, scenario: Scenario) -> str:
    """Return the text of plan.json, in the first format from 2 on that can hold the plan."""
    timed = (signal for signal in scenario.signals if signal.id in plan.timings)
    timings = {signal.id: _entry(signal, signal.states, plan.timings[signal.id]) for signal in timed}
    kept = tuple(signal.id for signal in scenario.signals if signal.id not in timings)
    return stored_json(_file(plan, timings, scenario.net.name, kept), exclude_none=True)


def loose_json(plan: Plan) -> str:
    """Return the text of plan.json without a scenario. It has the signals' states only if the plan was read so."""
    return stored_json(_loose_file(plan), exclude_none=True)


def _loose_file(plan: Plan) -> _PlanFile:
    timings = {}
    try:
        for name, timing in plan.timings.items():
            before: _Timing | None = plan.as_stored.get(name)
            if before and before.whole(None) == timing:
                timings[name] = before
            elif any(isinstance(part.control, RingTiming) and not part.control.sequence for part in timing.parts):
                raise InputError(f"signal {name!r}: its NEMA timing has no sequence; give one, or leave it as read")
            else:
                timings[name] = _entry(None, before.states if before else None, timing)
        return _file(plan, timings)
    except ValidationError as error:
        faults = (f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors())
        raise InputError(*_listed(_IN_MEMORY, list(faults))) from None


def _entry(signal: Signal | None, states: tuple[str, ...] | None, timing: Timing) -> _Timing:
    programs = [{"since": p.since, "plan": p.number, **_fields(signal, p.timing)} for p in timing.programs]
    phasing = [
        {
            "state": p.state,
            "duration": p.duration,
            "shortest": p.shortest,
            "longest": p.longest,
            "on_call": p.on_call or None,
        }
        for p in timing.phasing
    ]
    rows = {"states": states, "phasing": phasing or None, "priority": timing.priority and asdict(timing.priority)}
    return _Timing.model_validate({**rows, **_fields(signal, timing), "programs": programs or None})


def _file(plan: Plan, timings: dict[str, _Timing], network: str = "", kept: tuple[str, ...] = ()) -> _PlanFile:
    formats: list[Literal[2, 3, 4]] = [2, *(timing.format for timing in timings.values())]
    version = max(formats)
    periods = tuple(_Period(begin=begin, plan=number) for begin, number in plan.periods) or None
    caps = tuple(_Cap(pollutant=c.pollutant, edges=c.edges, limit=c.limit, percent=c.percent) for c in plan.caps)
    return _PlanFile(format_version=version, network=network, timings=timings, kept=kept, caps=caps, periods=periods)


def _open(path: str | Path) -> tuple[Path, _PlanFile]:
    path = Path(path) / "plan.json" if Path(path).is_dir() else Path(path)
    if path.name.endswith(".xml"):
        raise InputError(f"{path.name}: a plan is read from plan.json; give signal programs in XML by -a")
    return path, read_stored(path, _PlanFile, kind="plan", version=FORMAT)


def _plan(stored: _PlanFile, timings: dict[str, Timing]) -> Plan:
    caps = tuple(Cap(cap.pollutant, cap.edges, cap.limit, cap.percent) for cap in stored.caps)
    return Plan(timings, caps, tuple(Period(period.begin, period.plan) for period in stored.periods or ()))


def read_loose(path: str | Path) -> Plan:
    """Return the plan in plan.json as it stands, with no scenario to check it against."""
    _, stored = _open(path)
    timings = {name: entry.whole(None) for name, entry in stored.timings.items()}
    return replace(_plan(stored, timings), as_stored=stored.timings)


def stored_states(plan: Plan, signal: str) -> tuple[str, ...] | None:
    """Return the states that the plan's file gave for this signal, if it was read without a scenario."""
    entry: _Timing | None = plan.as_stored.get(signal)
    return entry.states if entry else None


def read_plan(source: str | Path | Plan, scenario: Scenario, progress: Callable[[str], None] | None = None) -> Plan:
    """The plan in plan.json, in the folder that holds it, or at hand. It must fit this scenario and be safe on it.

    Earlier releases had some looser limits. A plan that keeps those opens, with a warning to `progress`.
    """
    path, stored = (_IN_MEMORY, _loose_file(source)) if isinstance(source, Plan) else _open(source)
    stored = _respelt(stored, scenario)
    _refuse(path, list(_mismatches(stored, scenario)))
    signals = {signal.id: signal for signal in scenario.signals}
    timings = {name: entry.whole(signals[name]) for name, entry in stored.timings.items()}
    _check_safety(path, Plan(timings), scenario, progress)
    _refuse(
        path,
        [
            f"the blocks of signal {name!r} are not those that its programs add up to"
            for name, timing in timings.items()
            if timing.programs and chained(signals[name], timing.programs) != timing
        ],
    )
    timings = {name: _from_begin(signals[name], timing, scenario.begin) for name, timing in timings.items()}
    _refuse(
        path,
        [
            f"the timing of signal {name!r} reaches more than {LONGEST_PLAN / 86_400:g} days past the window's begin"
            for name, timing in timings.items()
            if sum(block.repeats * block.cycle for block in timing.blocks) > LONGEST_PLAN
        ],
    )
    plan = _plan(stored, timings)
    return replace(plan, caps=tuple(_with_edges(cap, scenario) for cap in plan.caps))


def _with_edges(cap: Cap, scenario: Scenario) -> Cap:
    """Return the cap with the edges that reach into its circle on this network, if it has one."""
    return replace(cap, edges=circle.edges(scenario.roads)) if (circle := circle_of(cap.pollutant)) else cap


def _check_safety(path: Path, plan: Plan, scenario: Scenario, progress: Callable[[str], None] | None) -> None:
    refused, tolerated = [], []
    for signal in (signal for signal in scenario.signals if signal.id in plan.timings):
        faults = [f"is not safe: {fault}" for fault in dict.fromkeys(plan_faults(plan, [signal]))]
        if signal.left_alone:
            faults.append(f"may not be safe: it times signal {signal.id!r}, though {signal.left_alone}")
        timing = plan.timings[signal.id]
        if faults and (
            timing.phasing
            or timing.priority
            or plan_faults(plan, [controller_of(signal, timing).with_released_limits()])
        ):
            refused += faults
        else:
            tolerated += faults
    _refuse(path, refused)
    if tolerated and progress:
        for line in _listed(path, tolerated):
            progress(f"Warning: {line}")
        progress(f"Warning: keep {path.name} off the street, and run `optimize` again for a safe plan.")


def _respelt(stored: _PlanFile, scenario: Scenario) -> _PlanFile:
    signals, edges = {signal.id for signal in scenario.signals}, scenario.roads.edges
    caps = (cap.model_copy(update={"edges": tuple(as_spelt(e, edges) for e in cap.edges)}) for cap in stored.caps)
    timings = {as_spelt(name, signals): timing for name, timing in stored.timings.items()}
    kept = tuple(as_spelt(name, signals) for name in stored.kept)
    return stored.model_copy(update={"timings": timings, "kept": kept, "caps": tuple(caps)})


def _listed(path: Path, faults: list[str]) -> list[str]:
    more = [f"and {len(faults) - _MOST_FAULTS} more faults"] if len(faults) > _MOST_FAULTS else []
    return [f"{path.name}: {fault}" for fault in (*faults[:_MOST_FAULTS], *more)]


def _refuse(path: Path, faults: list[str]) -> None:
    if faults:
        raise InputError(*_listed(path, faults))


def _mismatches(stored: _PlanFile, scenario: Scenario) -> Iterator[str]:
    signals, other = {signal.id: signal for signal in scenario.signals}, "was made for another network"
    if missing := [name for name in (*stored.timings, *stored.kept) if name not in signals]:
        more = f" and {len(missing) - 3} more" if len(missing) > 3 else ""
        yield f"{other}: {scenario.net.name} has no signal {', '.join(map(repr, missing[:3]))}{more}"
    for name, timing in stored.timings.items():
        if name in signals:
            yield from _signal_mismatches(signals[name], timing)
    for cap in stored.caps:
        if (circle := circle_of(cap.pollutant)) and not circle.edges(scenario.roads):
            yield f"{other}: it caps a circle around signal {circle.signal!r}, which {scenario.net.name} does not have"
        if (substance(cap.pollutant) if circle else cap.pollutant) not in POLLUTANTS:
            yield f"caps {cap.pollutant!r}, which is not one of {', '.join(POLLUTANTS)}"
        for edge in () if circle else cap.edges:
            if edge not in scenario.roads.edges:
                yield f"{other}: it caps edge {edge!r}, which {scenario.net.name} does not have"


def _signal_mismatches(signal: Signal, timing: _Timing) -> Iterator[str]:
    name, states = repr(signal.id), signal.states
    if signal.rings and not timing.has_sequence:
        states = format_2_states(signal, signal.rings)
    orders = [part.nema for part in timing.parts if part.nema]
    if timing.states not in (None, states):
        yield f"was made for another network or program: the states of signal {name} are not those that it runs here"
    elif signal.left_alone not in ("", COMPUTED_MINIMA):
        yield f"times signal {name}, which is left alone here because {signal.left_alone}"
    elif any(bool(part.nema) != bool(signal.rings) or (part.nema and part.actuated) for part in timing.parts):
        yield f"times signal {name} for another kind of controller than its own, which is {signal.kind}"
    elif any(nema.reversed if nema.sequence is not None else nema.coordinated_phases for nema in orders):
        yield f"signal {name}: give either `reversed`, or a `sequence` with any `coordinated_phases`"


def _from_begin(signal: Signal, timing: Timing, begin: float) -> Timing:
    """The same switch times, starting with the cycle that runs at `begin`. The first cycle extends backwards."""
    if timing.programs:
        settled = begin + (SETTLING if timing.control else signal.cycle_limit)
        passed = sum(program.since < settled for program in timing.programs[1:]) * (begin > timing.programs[0].since)
        first, *later = timing.programs[passed:]
        return chained(signal, [replace(first, since=begin), *later]) or timing
    start, blocks = timing.start, list(timing.blocks)
    while len(blocks) > 1 and start + blocks[0].repeats * blocks[0].cycle <= begin:
        start += blocks[0].repeats * blocks.pop(0).cycle
    passed = math.floor((begin - start) / blocks[0].cycle)
    if len(blocks) > 1:
        blocks[0] = Block(max(1, blocks[0].repeats - passed), blocks[0].durations)
    return replace(timing, start=start + passed * blocks[0].cycle, blocks=tuple(blocks))
