"""Signals that respond to traffic, as the greens that SUMO showed in one run."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.signals import Phase, Signal

Changes = Sequence[tuple[float, str]]


def as_shown(model: TrafficModel, plan: Plan, shown: Mapping[str, Changes]) -> tuple[TrafficModel, Plan]:
    """The model in which each of the `shown` signals has one long program, and the plan for the other signals."""
    signals = tuple(_replayed(s, shown[s.id], model) if s.id in shown else s for s in model.network.signals)
    rest = Plan({name: timing for name, timing in plan.timings.items() if name not in shown})
    return replace(model, network=replace(model.network, signals=signals)), rest


def _replayed(signal: Signal, changes: Changes, model: TrafficModel) -> Signal:
    ends = [*(time for time, _ in changes[1:]), max(model.end, changes[-1][0]) + model.step]
    starts = [model.begin, *ends[:-1]]
    spans = ((state, end - start) for (_, state), start, end in zip(changes, starts, ends, strict=True))
    phases = tuple(Phase(state, seconds, seconds, seconds) for state, seconds in spans)
    return replace(signal, phases=phases, offset=model.begin, replayed=True, left_alone="it is replayed")
