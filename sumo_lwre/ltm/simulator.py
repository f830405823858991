"""Run the link transmission model forward on many plans."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.ltm import kernel
from sumo_lwre.ltm.flows import Floats, Flows
from sumo_lwre.ltm.gates import build_gates, with_row
from sumo_lwre.ltm.layout import build_layout, storage
from sumo_lwre.ltm.vector import WIDTH, aligned
from sumo_lwre.model.network import EXIT, Demand, Link, Movement, Network, TrafficModel
from sumo_lwre.model.plan import Plan, Timing

Schedule = Sequence[NDArray[np.int64]]
"""For each signal, the steps at which its phases begin: phase 0 first, at or before step 0, then on
in order through the cycles. The last phase listed is held."""

_END = np.array([kernel.NEVER], np.int64)


class RephasedStarts(np.ndarray[tuple[int], np.dtype[np.int64]]):
    """A signal's part of a Schedule, for these `states` in place of its own."""

    states: tuple[str, ...] = ()


def other_states(starts: NDArray[np.int64]) -> tuple[str, ...]:
    """Return the states that a signal's part of a Schedule is for, or none if they are its own."""
    return starts.states if isinstance(starts, RephasedStarts) else ()


@dataclass(frozen=True, eq=False)
class State:
    """Vehicles in the network at the start, by link.

    `queue` are at the head already. `moving[link, n]` reach it in step n, or as late as the link's lag
    allows. `bay`, by movement, have chosen their turn and are not counted in `queue`.
    """

    queue: NDArray[np.float64]
    moving: NDArray[np.float64]
    bay: NDArray[np.float64] | None = None


class Memory(NamedTuple):
    links: Floats
    moves: Floats
    ring: Floats
    outside: Floats
    saturation: Floats
    gap: Floats


class Simulator:
    """Runs one traffic model. A run costs the same for one plan as for WIDTH plans."""

    def __init__(self, model: TrafficModel) -> None:
        self.model = model
        network, step = model.network, model.step
        self.layout = build_layout(model)
        self.gates, self._initial_gates = build_gates(network, step)
        self._first_frames: dict[tuple[int, tuple[str, ...]], int] = {}
        self._storage = np.array([storage(link, step) for link in network.links])
        self._saturation = np.array([m.saturation_flow * step for m in network.movements])
        self._gap = np.array([m.critical_gap / (3 * step) for m in network.movements])
        self._source = np.array([m.source for m in network.movements], np.int64)
        self._own = [self.starts(Timing.own(signal, model.begin)) for signal in network.signals]

    def starts(self, timing: Timing) -> NDArray[np.int64]:
        """One signal's part of a Schedule."""
        model = self.model
        times = np.concatenate([[0], np.cumsum(timing.cycles(model.end))]) + (timing.start - model.begin)
        starts = np.asarray(np.floor(times / model.step + 1e-6).astype(np.int64))
        if not timing.phasing:
            return starts
        rephased = starts.view(RephasedStarts)
        rephased.states = tuple(phase.state for phase in timing.phasing)
        return rephased

    def schedule(self, plan: Plan) -> Schedule:
        pairs = zip(self.model.network.signals, self._own, strict=True)
        return [self.starts(plan.timings[s.id]) if s.id in plan.timings else own for s, own in pairs]

    def run(self, plans: Sequence[Plan], *, interval: float = 60.0, start: State | None = None) -> Flows:
        """Simulate the window, from an empty network unless `start` is given, with totals every `interval` s."""
        return self.run_schedules([self.schedule(plan) for plan in plans], interval=interval, start=start)

    def run_schedules(
        self,
        schedules: Sequence[Schedule],
        *,
        interval: float = 60.0,
        start: State | None = None,
        saturation: NDArray[np.float64] | None = None,
        gap: NDArray[np.float64] | None = None,
    ) -> Flows:
        """As `run`. `saturation` and `gap`, as [plan, movement], scale saturation flows and critical gaps."""
        steps, step = self.model.steps, self.model.step
        every = min(steps, max(1, round(interval / step)))
        seconds = np.diff([*range(0, steps, every), steps]) * float(step)
        count, movements = len(self._storage), len(self._source)
        totals, served, initial = [], [], np.zeros(count, np.float32)
        for first in range(0, len(schedules), WIDTH):
            used = min(WIDTH, len(schedules) - first)
            batch = np.minimum(np.arange(WIDTH), used - 1) + first
            memory = self.memory(
                1.0 if saturation is None else saturation[batch].T, 1.0 if gap is None else gap[batch].T
            )
            if start is not None:
                initial = self._fill(memory, start)
            starts, cursor = self._cursor([schedules[b] for b in batch])
            total, service = aligned(len(seconds), kernel.TOTALS, count), aligned(len(seconds), movements)
            kernel.advance(self.layout, self.gates, memory, starts, cursor, steps, every, total, service)
            totals.append(total[..., :used])
            served.append(service[..., :used])
        if len(totals) == 1:
            return Flows(step, seconds, totals[0], served[0], initial)
        return Flows(step, seconds, np.concatenate(totals, axis=-1), np.concatenate(served, axis=-1), initial)

    def memory(self, saturation: NDArray[np.float64] | float = 1.0, gap: NDArray[np.float64] | float = 1.0) -> Memory:
        """The kernel's state for an empty network."""
        count, movements = len(self._storage), len(self._source)
        memory = Memory(
            links=aligned(count + 1, kernel.LINK_ROWS),
            moves=aligned(movements, kernel.MOVEMENT_ROWS),
            ring=aligned(int(self.layout.ring.max(initial=0))),
            outside=aligned(len(self.layout.origin), 2),
            saturation=aligned(movements),
            gap=aligned(movements),
        )
        memory.saturation[:] = self._saturation[:, None] * saturation
        memory.gap[:] = self._gap[:, None] * gap
        memory.links[:count, kernel.ROOM] = self._storage[:, None]
        memory.links[:, kernel.ASKED] = kernel.TINY
        memory.links[count, kernel.GRANTED] = 1
        memory.moves[:, kernel.OPEN] = memory.saturation * self._initial_gates[:, :1]
        memory.moves[:, kernel.GAP] = memory.gap * self._initial_gates[:, 1:]
        memory.moves[:, kernel.HEADWAY] = 1 / memory.saturation
        return memory

    def _fill(self, memory: Memory, start: State) -> Floats:
        ring, count = self.layout.ring, len(self._storage)
        held = start.queue + start.moving.sum(axis=1)
        link, due = np.nonzero(start.moving)
        slots = np.minimum(ring[link, 0] + due, ring[link, 1] - 1)
        memory.ring[:] = np.bincount(slots, start.moving[link, due], len(memory.ring))[:, None]
        if start.bay is not None:
            memory.moves[:, kernel.BAY] = start.bay[:, None]
            held = held + np.bincount(self._source, start.bay, count)
        memory.links[:count, kernel.QUEUE] = start.queue[:, None]
        memory.links[:count, kernel.HELD] = held[:, None]
        memory.links[:count, kernel.ROOM] -= held[:, None]
        return np.asarray(held.astype(np.float32))

    def _cursor(self, batch: Sequence[Schedule]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        rows = [row for signal in zip(*batch, strict=True) for row in signal]
        starts = np.concatenate([_END, *(part for row in rows for part in (row, _END))])
        positions = np.cumsum([1, *(len(row) + 1 for row in rows)])[:-1]
        frames = np.repeat(self.gates.first_frame[:-1], WIDTH)
        for slot, row in enumerate(rows):
            if isinstance(row, RephasedStarts):
                frames[slot] = self._first_frame(slot // WIDTH, row.states)
        return starts, np.column_stack([starts[positions], positions, frames])

    def _first_frame(self, s: int, states: tuple[str, ...]) -> int:
        """The gates get the frames of another phasing when a plan first has it."""
        if (s, states) not in self._first_frames:
            self._first_frames[s, states] = len(self.gates.next_frame)
            self.gates = with_row(self.gates, self.model.network, s, states, self.model.step)
        return self._first_frames[s, states]


def warm_up() -> None:
    """Compile the kernel, or load it, so that other processes find it in the cache."""
    network = Network((Link("", "", 1.0, 1.0, 1.0, 1.0, 2.0),), (Movement(0, EXIT, 1.0),), ())
    Simulator(TrafficModel(network, Demand(1.0, np.ones((1, 1)), np.ones((1, 1))), 0.0, 1.0)).run([Plan()])
