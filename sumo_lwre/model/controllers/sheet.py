"""What a controller is set to, in one form for every kind. The timing sheets and tables print it as it is."""

from __future__ import annotations

from typing import NamedTuple


class StageSetting(NamedTuple):
    """One column of a timing sheet: a green stage or a NEMA phase, with the clearance that follows it.

    `gaps` are the passage times of its lanes, each once. `force_off` counts from the offset's reference point.
    `number` is its place in SUMO's program, where its name does not tell that.
    """

    name: str
    state: str
    least: float
    most: float
    yellow: float
    red: float
    gaps: tuple[float, ...] = ()
    force_off: float | None = None
    recall: str = ""
    coordinated: bool = False
    lags: bool = False
    number: int | None = None


class CycleSetting(NamedTuple):
    """A cycle that runs `since` that time, with the `times` of its stages: their greens, or their splits."""

    since: float
    cycle: float
    offset: float
    times: tuple[float, ...]


class PhaseTime(NamedTuple):
    """One line of the full list of phases, for a cycle that begins `later` seconds after the first."""

    later: float
    cycle: float | None
    phase: str
    state: str
    seconds: float
    least: float | None = None
    most: float | None = None


class Span(NamedTuple):
    """A stretch of a bar that shows this `letter` of SUMO's. A ring's green names its `phase` and its `links`."""

    letter: str
    start: float
    seconds: float
    phase: str = ""
    links: tuple[int, ...] = ()


class Diagram(NamedTuple):
    """One cycle as bars: one for each of the signal's groups or, where it has `barriers`, for each ring."""

    caption: str
    cycle: float
    bars: tuple[tuple[Span, ...], ...]
    barriers: tuple[float, ...] = ()


class SheetWords(NamedTuple):
    """What engineers call the parts of this kind of controller. Fixed time has no word for a `gap`."""

    stage: str = "Stage"
    heading: str = "Stage"
    time: str = "Green"
    red: str = "Other clearance"
    gap: str = ""


class ControllerSettings(NamedTuple):
    """All settings of one program. A signal that runs free has no `cycles`.

    An offset is the time of day, modulo the cycle, of the `reference` point. The `listing` begins at `start`.
    With `added_detectors`, the street needs detectors that it does not have. With `floating_force_offs`, the time that
    a phase leaves unused goes to the coordinated phases. Otherwise the next phase may use it.
    """

    control: str
    words: SheetWords
    stages: tuple[StageSetting, ...]
    cycles: tuple[CycleSetting, ...]
    reference: str
    diagram: Diagram
    start: float
    listing: tuple[PhaseTime, ...]
    added_detectors: bool = False
    floating_force_offs: bool = False

    @property
    def cycle(self) -> float | None:
        """The first cycle's length."""
        return self.cycles[0].cycle if self.cycles else None
