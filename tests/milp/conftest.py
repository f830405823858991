"""Small networks on the model alone."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product

import numpy as np
import pytest

from sumo_lwre.model.network import EXIT, Demand, Link, Movement, Network, TrafficModel
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.relation import Piece, Relation
from sumo_lwre.model.safety import timing_faults
from sumo_lwre.model.signals import Phase, Signal

STEP = 2.0


@pytest.fixture(scope="session")
def tiny() -> Callable[..., TrafficModel]:
    """Links a and b meet at a signal and turn into c, which is short and slow to empty, and d. Steps last 2 s."""

    def make(seed: int = 0, steps: int = 7) -> TrafficModel:
        random = np.random.default_rng(seed)
        sizes = {"a": (1.0, 6.0), "b": (1.0, 6.0), "c": (0.3, 2.0), "d": (1.0, 9.0)}
        links = [Link(name, name, 20.0, STEP, 2 * STEP, *size) for name, size in sizes.items()]
        phases = Phase("Gr", 4, 2, np.inf), Phase("yr", 2, 2, 2), Phase("rG", 6, 4, 8), Phase("ry", 2, 2, 2)
        turns = [Movement(source, target, 1.0, 0, source) for source in (0, 1) for target in (2, 3)]
        movements = (*turns, Movement(2, EXIT, 1.0), Movement(3, EXIT, 1.0))
        network = Network(tuple(links), movements, (Signal("s", phases, cycle_limit=16),), startup_loss=0.5)
        inflow = np.pad(random.uniform(0.2, 0.9, (steps, 2)), ((0, 0), (0, 2)))
        a, b = random.uniform(0.1, 0.6, (2, steps))
        shares = np.column_stack([a, 1 - a, b, 1 - b, np.ones(steps), np.ones(steps)])
        return TrafficModel(network, Demand(STEP, inflow, shares), 100.0, 100.0 + steps * STEP, STEP)

    return make


@pytest.fixture(scope="session")
def every_plan() -> Callable[..., list[Plan]]:
    """All safe plans of a `tiny` scenario that differ within the window, among those whose cycles are `allowed`."""

    def enumerate_plans(model: TrafficModel, allowed: Callable[[np.ndarray], bool] = lambda _: True) -> list[Plan]:
        (signal,) = model.network.signals
        rows = [(a, 2.0, b, 2.0) for a, b in product((2.0, 4.0, 6.0, 8.0), (4.0, 6.0, 8.0)) if a + b <= 12]

        def completed(start: float, cycles: list[tuple[float, ...]]) -> Iterator[Timing]:
            timing = Timing.from_cycles(start, cycles)
            if not allowed(np.array(cycles)) or any(timing_faults(signal, timing)):
                return
            if start + np.sum(cycles) >= model.end:
                yield timing
                return
            for row in rows:
                yield from completed(start, [*cycles, row])

        firsts = [(model.begin - early, row) for row in rows for early in np.arange(0, sum(row), STEP)]
        timings = (timing for start, row in firsts for timing in completed(start, [row]))
        distinct = {timing.phases(model.begin, model.steps, STEP).tobytes(): timing for timing in timings}
        return [Plan({signal.id: timing}) for timing in distinct.values()]

    return enumerate_plans


@pytest.fixture(scope="session")
def relations() -> dict[str, Relation]:
    """One of each form, in g/h."""

    def piece(*bounds: tuple[float, float]) -> Piece:
        lower, upper = zip(*bounds, strict=True)
        return Piece(lower, lower, upper)

    return {
        "affine": Relation("affine", (piece((0, 400), (530, 660)),), (1.15,), per_vehicle=0.05),
        "polynomial": Relation("polynomial", (piece((0, 400), (400, 500), (20, 40)),), (1.1,)),
        "convex": Relation("convex", (piece((0, 300), (300, 500)), piece((-1500, -1000), (800, 1100))), (1.35,)),
        "concave": Relation("concave", (piece((0, 100), (800, 1000)), piece((900, 1200), (200, 400))), (1.1, 1.4)),
    }


@pytest.fixture(scope="session")
def arterial() -> Callable[..., TrafficModel]:
    """A one-way street m0, m1, ... through a row of signals, each with a side street s0, s1, ... Flows are veh/s."""

    def make(
        signals: int = 1, main: float = 0.25, side: float = 0.1, seconds: float = 1800, swap: bool = False
    ) -> TrafficModel:
        links = [Link(f"{road}{n}", f"{road}{n}", 400, 30, 90, 0.5, 60) for n in range(signals) for road in "ms"]
        targets = [target for n in range(1, signals + 1) for target in (2 * n if n < signals else EXIT, EXIT)]
        movements = [Movement(i, target, 0.5, i // 2, i % 2) for i, target in enumerate(targets)]
        phases = Phase("Gr", 27, 5, np.inf), Phase("yr", 3, 3, 3), Phase("rG", 27, 5, np.inf), Phase("ry", 3, 3, 3)
        network = Network(tuple(links), tuple(movements), tuple(Signal(f"J{n}", phases) for n in range(signals)), 1.0)
        halves = [(main, side), (side, main) if swap else (main, side)]
        inflow = np.array([[first, other, *[0.0, other] * (signals - 1)] for first, other in halves])
        return TrafficModel(network, Demand(seconds / 2, inflow, np.ones((2, len(links)))), 0.0, seconds)

    return make
