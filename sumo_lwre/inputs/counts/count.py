"""One count, as a file gives it."""

from __future__ import annotations

from typing import NamedTuple

Span = tuple[float, float]
ON_FOOT = "P"
"""The turn of pedestrians, who cross the leg on which their `approach` enters."""


class Junction(NamedTuple):
    """What a sheet calls a junction. The `clues` are all texts that may name it, the most telling first.

    It is `named` unless it only goes by its file.
    """

    name: str
    clues: tuple[str, ...]
    named: bool = True


class CountedMovement(NamedTuple):
    """`approach` is the direction of travel, such as NB, and `turn` one of L, T, R and U.

    `street` is what the approach's heading says beside its direction, as written. It is often empty.
    """

    junction: Junction
    approach: str
    turn: str
    street: str = ""

    @property
    def code(self) -> str:
        return self.approach + self.turn


class Count(NamedTuple):
    """`vehicles` drove `edges`, or made a `movement`, in `span`; without a span, in an hour.

    `place` is the file and line. `kind` is the sheet's word for a class of vehicle, and empty for all together.
    A sheet may mark a turn as not `counted`.
    """

    place: str
    edges: tuple[str, ...]
    vehicles: float
    span: Span | None
    date: str = ""
    kind: str = ""
    movement: CountedMovement | None = None
    counted: bool = True

    @property
    def is_on_foot(self) -> bool:
        return self.movement is not None and self.movement.turn == ON_FOOT
