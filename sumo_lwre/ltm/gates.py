"""How far each phase opens each movement."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.network import MINOR_FLOW, UNSIGNALLED, Movement, Network, lights

ONSET = 2.0
OPENING = {"G": 1.0, "O": 1.0, "g": MINOR_FLOW, "o": MINOR_FLOW, "s": 0.5}
YIELDING = "gos"


class Gates(NamedTuple):
    """Each phase is two frames, its onset and its rest. A frame lists what differs from the one before."""

    onset_steps: int
    first_frame: NDArray[np.int64]
    first_change: NDArray[np.int64]
    movement: NDArray[np.int64]
    opening: NDArray[np.float32]
    yielding: NDArray[np.float32]


def onset_steps(step: float) -> int:
    """The steps at the start of a phase in which queues start up and junctions clear."""
    return max(1, round(ONSET / step))


def openings(network: Network, movement: Movement, step: float) -> NDArray[np.float64]:
    """The share of the saturation flow that passes, as [phase, (onset, rest)]."""
    letters = lights(network.signals, movement)
    seconds = onset_steps(step) * step
    table = np.zeros((len(letters), 2))
    for p, letter in enumerate(letters):
        table[p] = OPENING.get(letter, 0.0)
        if letters[p - 1] not in OPENING:
            table[p, 0] *= max(0.0, 1 - network.startup_loss / seconds)
        elif letter not in OPENING and letters[p - 1] in YIELDING and movement.yields_to:
            # Those who waited for a gap leave once their foes have stopped.
            table[p, 0] = min(1.0, movement.bay / (movement.saturation_flow * seconds))
    return table


def build_gates(network: Network, step: float) -> tuple[Gates, NDArray[np.float32]]:
    """The gates, and each movement's (opening, yielding) at the end of a cycle."""
    first_frame = np.cumsum([0, *(2 * len(signal.phases) for signal in network.signals)])
    changes: list[list[tuple[int, float, float]]] = [[] for _ in range(first_frame[-1])]
    initial = np.ones((len(network.movements), 2), np.float32)
    for m, movement in enumerate(network.movements):
        if movement.signal == UNSIGNALLED:
            continue
        yields = [float(letter not in "GO") for letter in lights(network.signals, movement)]
        frames = list(zip(openings(network, movement, step).ravel(), np.repeat(yields, 2), strict=True))
        initial[m] = frames[-1]
        for f, frame in enumerate(frames):
            if frame != frames[f - 1]:
                changes[first_frame[movement.signal] + f].append((m, *frame))
    rows = np.array([change for frame in changes for change in frame]).reshape(-1, 3)
    gates = Gates(
        onset_steps(step),
        first_frame.astype(np.int64),
        np.cumsum([0, *map(len, changes)], dtype=np.int64),
        rows[:, 0].astype(np.int64),
        rows[:, 1].astype(np.float32),
        rows[:, 2].astype(np.float32),
    )
    return gates, initial
