"""plan.json: a plan with the states that it was made for, so that it cannot run on the wrong signals."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Final, Literal

from pydantic import Field, TypeAdapter

from sumo_lwre.model.actuation import Actuation, Control, RingTiming
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import POLLUTANTS, Cap
from sumo_lwre.model.plan import Block, Period, Plan, Program, Timing
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import COMPUTED_MINIMA, Signal
from sumo_lwre.model.spelling import as_spelt
from sumo_lwre.model.stored import Stored, read_stored, stored_json
from sumo_lwre.model.switching import SETTLING, chained

FORMAT: Final = 2
LONGEST_PLAN = 15 * 86_400.0
_MOST_FAULTS = 20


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


class _Green(Stored):
    phase: str
    least: _Seconds
    most: _Seconds
    passage: _Seconds | None = None


class _RingTiming(Stored):
    greens: tuple[_Green, ...]
    coordinated: bool
    reversed: tuple[Literal[0, 1], ...] = ()


class _Cycles(Stored):
    start: _Time
    blocks: Annotated[tuple[_Block, ...], Field(min_length=1)]
    actuated: _Actuation | None = None
    nema: _RingTiming | None = None

    @property
    def timing(self) -> Timing:
        control: Control | None = None
        if self.actuated:
            control = TypeAdapter(Actuation).validate_python(self.actuated.model_dump())
        elif self.nema:
            control = TypeAdapter(RingTiming).validate_python(self.nema.model_dump())
        return Timing(self.start, tuple(Block(block.repeats, block.durations) for block in self.blocks), control)


class _Program(_Cycles):
    since: _Time
    plan: _Place
    blocks: Annotated[tuple[_Block, ...], Field(min_length=1, max_length=1)]


class _States(Stored):
    states: tuple[str, ...]


class _Timing(_Cycles, _States):
    programs: Annotated[tuple[_Program, ...], Field(min_length=2)] | None = None

    @property
    def timing(self) -> Timing:
        return replace(super().timing, programs=tuple(Program(p.since, p.plan, p.timing) for p in self.programs or ()))


class _Period(Stored):
    begin: _Time
    plan: _Place


def _fields(timing: Timing) -> dict[str, object]:
    kind = "actuated" if isinstance(timing.control, Actuation) else "nema"
    blocks = [{"repeats": int(block.repeats), "durations": block.durations} for block in timing.blocks]
    return {"start": timing.start, "blocks": blocks} | ({kind: asdict(timing.control)} if timing.control else {})


class _Cap(Stored):
    pollutant: str
    edges: tuple[str, ...]
    limit: Annotated[float, Field(ge=0)]
    percent: bool = False


class _PlanFile(Stored):
    """Format 1 is format 2 with fixed-time signals alone."""

    format_version: Literal[1, 2]
    network: str = ""
    timings: dict[str, _Timing]
    kept: tuple[str, ...] = ()
    caps: tuple[_Cap, ...] = ()
    periods: tuple[_Period, ...] | None = None


def plan_json(plan: Plan, scenario: Scenario) -> str:
    """The text of plan.json."""
    timings = {}
    for signal in (signal for signal in scenario.signals if signal.id in plan.timings):
        timing = plan.timings[signal.id]
        programs = [{"since": p.since, "plan": p.number, **_fields(p.timing)} for p in timing.programs] or None
        timings[signal.id] = _Timing.model_validate({"states": signal.states, **_fields(timing), "programs": programs})
    periods = tuple(_Period(begin=begin, plan=number) for begin, number in plan.periods) or None
    caps = tuple(_Cap(pollutant=c.pollutant, edges=c.edges, limit=c.limit, percent=c.percent) for c in plan.caps)
    kept = tuple(signal.id for signal in scenario.signals if signal.id not in timings)
    stored = _PlanFile(
        format_version=FORMAT, network=scenario.net.name, timings=timings, kept=kept, caps=caps, periods=periods
    )
    return stored_json(stored, exclude_none=True)


def read_plan(path: str | Path, scenario: Scenario, progress: Callable[[str], None] | None = None) -> Plan:
    """The plan in plan.json, or in the folder that holds it. It must fit this scenario and be safe on it.

    Plans were once made to the phases' limits as written. One that keeps those opens, with a warning to `progress`.
    """
    path = Path(path) / "plan.json" if Path(path).is_dir() else Path(path)
    if path.name.endswith(".xml"):
        raise InputError(f"{path.name}: a plan is read from plan.json; give signal programs in XML by -a")
    stored = _respelt(read_stored(path, _PlanFile, kind="plan", version=FORMAT), scenario)
    _refuse(path, list(_mismatches(stored, scenario)))
    timings = {name: entry.timing for name, entry in stored.timings.items()}
    _check_safety(path, Plan(timings), scenario, progress)
    signals = {signal.id: signal for signal in scenario.signals}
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
    caps = tuple(Cap(cap.pollutant, cap.edges, cap.limit, cap.percent) for cap in stored.caps)
    return Plan(timings, caps, tuple(Period(period.begin, period.plan) for period in stored.periods or ()))


def _check_safety(path: Path, plan: Plan, scenario: Scenario, progress: Callable[[str], None] | None) -> None:
    refused, tolerated = [], []
    for signal in scenario.signals:
        faults = [f"is not safe: {fault}" for fault in dict.fromkeys(plan_faults(plan, [signal]))]
        if signal.left_alone and signal.id in plan.timings:
            faults.append(f"may not be safe: it times signal {signal.id!r}, though {signal.left_alone}")
        recent = (timing := plan.timings.get(signal.id)) and (timing.control or timing.programs)
        if recent or plan_faults(plan, [replace(signal, phases=signal.as_written or signal.phases)]):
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
        if name in signals and timing.states != signals[name].states:
            yield f"{other} or program: the states of signal {name!r} are not those that it runs here"
        elif name in signals and signals[name].left_alone not in ("", COMPUTED_MINIMA):
            yield f"times signal {name!r}, which is left alone here because {signals[name].left_alone}"
        elif name in signals and any(
            bool(part.nema) != bool(signals[name].rings) or (part.nema and part.actuated)
            for part in (timing, *(timing.programs or ()))
        ):
            yield f"times signal {name!r} for another kind of controller than its own, which is {signals[name].kind}"
    for cap in stored.caps:
        if cap.pollutant not in POLLUTANTS:
            yield f"caps {cap.pollutant!r}, which is not one of {', '.join(POLLUTANTS)}"
        for edge in cap.edges:
            if edge not in scenario.roads.edges:
                yield f"{other}: it caps edge {edge!r}, which {scenario.net.name} does not have"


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
