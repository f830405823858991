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
    letters, seconds = lights(network.signals, movement), onset_steps(step) * step
    rest = np.array([OPENING.get(letter, 0.0) for letter in letters])
    before = letters[-1] + letters[:-1]
    onset = np.where(
        [letter in OPENING for letter in before], rest, rest * max(0.0, 1 - network.startup_loss / seconds)
    )
    if movement.yields_to:
        # Those who waited for a gap leave once their foes have stopped.
        leaving = (rest == 0) & np.array([letter in YIELDING for letter in before])
        onset[leaving] = min(1.0, movement.bay / (movement.saturation_flow * seconds))
    return np.column_stack([onset, rest])


def build_gates(network: Network, step: float) -> tuple[Gates, NDArray[np.float32]]:
    """The gates, and each movement's (opening, yielding) at the end of a cycle."""
    first_frame = np.cumsum([0, *(2 * len(signal.phases) for signal in network.signals)])
    changes = [np.zeros((0, 4))]
    initial = np.ones((len(network.movements), 2), np.float32)
    for m, movement in enumerate(network.movements):
        if movement.signal == UNSIGNALLED:
            continue
        yields = [float(letter not in "GO") for letter in lights(network.signals, movement)]
        frames = np.column_stack([openings(network, movement, step).ravel(), np.repeat(yields, 2)])
        initial[m] = frames[-1]
        new = np.flatnonzero((frames != frames[np.arange(-1, len(frames) - 1)]).any(axis=1))
        changes.append(np.column_stack([first_frame[movement.signal] + new, np.full(len(new), m), frames[new]]))
    rows = np.concatenate(changes)
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    gates = Gates(
        onset_steps(step),
        first_frame.astype(np.int64),
        np.searchsorted(rows[:, 0], np.arange(first_frame[-1] + 1)).astype(np.int64),
        rows[:, 1].astype(np.int64),
        rows[:, 2].astype(np.float32),
        rows[:, 3].astype(np.float32),
    )
    return gates, initial
