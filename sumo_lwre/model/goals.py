"""What a plan is asked to achieve: the objective, emission caps and equity bounds."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from sumo_lwre.model.circles import circle_of, substance
from sumo_lwre.model.errors import require

POLLUTANTS = ("CO2", "CO", "HC", "NOx", "PMx", "fuel")


def _place(edges: tuple[str, ...]) -> str:
    return ",".join(edges) or "all"


@dataclass(frozen=True)
class Objective:
    """`name` is delay, people (the delay of all persons), throughput, equity or a pollutant.

    No `edges` means the whole network. Equity is the largest difference in `pollutant` between two of the edges.
    """

    name: str = "delay"
    edges: tuple[str, ...] = ()
    pollutant: str = ""

    @property
    def emitted(self) -> str:
        """The pollutant that the objective counts, or empty."""
        return self.name if substance(self.name) in POLLUTANTS else self.pollutant

    @property
    def is_delay(self) -> bool:
        """Whether it is the delay of all vehicles or of all people. Any other objective comes before fairness."""
        return self.name in ("delay", "people") and not self.edges

    def __str__(self) -> str:
        if circle_of(self.name):
            return self.name
        return ":".join(filter(None, (self.name, self.pollutant, ",".join(self.edges))))


@dataclass(frozen=True)
class Cap:
    """At most `limit` grams over the window (the paper's E). No `edges` means the whole network.

    With `percent`, the limit is a percentage of what the scenario's own programs give there.
    On a circle, `pollutant` is a name such as `NOx:near(B,100)`, and the `edges` are those that reach into it.
    """

    pollutant: str
    edges: tuple[str, ...]
    limit: float
    percent: bool = False

    @property
    def name(self) -> str:
        return self.pollutant if circle_of(self.pollutant) else f"{self.pollutant}:{_place(self.edges)}"

    def __str__(self) -> str:
        return f"{self.name}={self.limit:g}{'%' if self.percent else ''}"


def require_grams(caps: Iterable[Cap]) -> None:
    """Raise `InputError` for caps in percent, which a single run has nothing to take the percentage of."""
    advice = "is a percentage of the own programs, which are not run here; give it in grams, or use `validate`"
    require(*((not cap.percent, f"the plan's cap {cap} {advice}") for cap in caps))


@dataclass(frozen=True)
class EquityBound:
    """The emissions of two edges differ by at most `limit` grams, either way (the paper's E_ij)."""

    pollutant: str
    edges: tuple[str, str]
    limit: float

    @property
    def name(self) -> str:
        return f"equity:{self.pollutant}:{_place(self.edges)}"

    def __str__(self) -> str:
        return f"{self.name}={self.limit:g}"
