"""How far each phase opens each movement."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.network import MINOR_FLOW, UNSIGNALLED, Movement, Network, lights
from sumo_lwre.model.signals import Phase

ONSET = 2.0
OPENING = {"G": 1.0, "O": 1.0, "g": MINOR_FLOW, "o": MINOR_FLOW, "s": 0.5}
YIELDING = "gos"


class Gates(NamedTuple):
    """Each phase is two frames, its onset and its rest. A frame lists what differs from the one before.

    `first_frame` is that of each signal's own row, and `next_frame` leads round the cycle of any row.
    """

    onset_steps: int
    first_frame: NDArray[np.int64]
    next_frame: NDArray[np.int64]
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
        frames = _frames(network, movement, step)
        initial[m] = frames[-1]
        new = np.flatnonzero(_differs(frames))
        changes.append(np.column_stack([first_frame[movement.signal] + new, np.full(len(new), m), frames[new]]))
    rows = np.concatenate(changes)
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    next_frame = np.arange(1, first_frame[-1] + 1)
    next_frame[first_frame[1:] - 1] = first_frame[:-1]
    gates = Gates(
        onset_steps(step),
        first_frame.astype(np.int64),
        next_frame.astype(np.int64),
        np.searchsorted(rows[:, 0], np.arange(first_frame[-1] + 1)).astype(np.int64),
        rows[:, 1].astype(np.int64),
        rows[:, 2].astype(np.float32),
        rows[:, 3].astype(np.float32),
    )
    return gates, initial


def with_row(gates: Gates, network: Network, s: int, states: Sequence[str], step: float) -> Gates:
    """Return the gates with frames at their end for another row of signal s. The first of them lists every movement."""
    signals = list(network.signals)
    signals[s] = replace(signals[s], phases=tuple(Phase(state, 0.0, 0.0, 0.0) for state in states))
    network, count = replace(network, signals=tuple(signals)), 2 * len(states)
    own = np.array([m for m, movement in enumerate(network.movements) if movement.signal == s], np.int64)
    frames = np.reshape([_frames(network, network.movements[m], step) for m in own], (len(own), count, 2))
    listed = np.reshape([_differs(of_movement) for of_movement in frames], (len(own), count)).astype(bool)
    listed[:, 0] = True
    frame, n = np.nonzero(listed.T)
    return gates._replace(
        next_frame=np.append(gates.next_frame, len(gates.next_frame) + np.arange(1, count + 1) % count),
        first_change=np.append(gates.first_change, gates.first_change[-1] + np.cumsum(listed.sum(axis=0))),
        movement=np.append(gates.movement, own[n]),
        opening=np.append(gates.opening, frames[n, frame, 0].astype(np.float32)),
        yielding=np.append(gates.yielding, frames[n, frame, 1].astype(np.float32)),
    )


def _frames(network: Network, movement: Movement, step: float) -> NDArray[np.float64]:
    """Return [frame, (opening, yielding)]."""
    yields = [float(letter not in "GO") for letter in lights(network.signals, movement)]
    return np.column_stack([openings(network, movement, step).ravel(), np.repeat(yields, 2)])


def _differs(frames: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Tell for each frame whether it differs from the one before."""
    return np.asarray((frames != np.roll(frames, 1, axis=0)).any(axis=1))
