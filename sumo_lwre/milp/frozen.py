"""What is not linear in the model, frozen from a forward run."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.ltm.flows import Flows
from sumo_lwre.ltm.gates import YIELDING, onset_steps, openings
from sumo_lwre.ltm.simulator import Schedule
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import UNSIGNALLED, Movement, Network, TrafficModel, lights

LEAST_GAP_FACTOR = 0.02  # a movement that one plan never served is not closed to all plans


def yielding_phases(network: Network, movement: Movement) -> NDArray[np.bool_]:
    """The phases in which the movement needs gaps in its foes."""
    return np.array([bool(movement.yields_to) and letter in YIELDING for letter in lights(network.signals, movement)])


def frames(starts: NDArray[np.int64], phases: int, model: TrafficModel) -> NDArray[np.int64]:
    """For each step, twice the phase shown, plus 1 once its onset is over: an index into `openings(...).ravel()`."""
    steps = np.arange(model.steps)
    latest = np.searchsorted(starts, steps, side="right") - 1
    return np.asarray(2 * (latest % phases) + (steps - starts[latest] >= onset_steps(model.step)))


def gap_factors(model: TrafficModel, schedule: Schedule, flows: Flows) -> Array:
    """The share of its saturation flow that each movement kept while it yielded, as [interval, movement]."""
    network, step, count = model.network, model.step, len(flows.seconds)
    interval = np.repeat(np.arange(count), np.rint(flows.seconds / step).astype(int))
    shown = []
    for signal, starts in zip(network.signals, schedule, strict=True):
        size = 2 * len(signal.phases)
        cells = interval * size + frames(starts, len(signal.phases), model)
        shown.append(np.bincount(cells, minlength=count * size).reshape(count, size) * step)
    factors, service = np.ones((count, len(network.movements))), flows.service[0]
    for m, movement in enumerate(network.movements):
        if not movement.yields_to:
            continue
        protected, permitted = np.zeros(count), flows.seconds
        if movement.signal != UNSIGNALLED:
            table, yields = openings(network, movement, step), yielding_phases(network, movement)[:, None]
            protected, permitted = (shown[movement.signal] @ (table * mask).ravel() for mask in (~yields, yields))
        kept = service[:, m] / movement.saturation_flow - protected
        np.divide(kept, permitted, out=factors[:, m], where=permitted > 0)
    return np.clip(factors, LEAST_GAP_FACTOR, 1.0)
