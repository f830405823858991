"""What the author of a report chooses: its title block, and its units."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from sumo_lwre.model.errors import InputError


class Units(NamedTuple):
    """The names of the units of `length`, `distance` and `speed`, each followed by its size in metres or m/s."""

    name: str
    length: str
    length_size: float
    distance: str
    distance_size: float
    speed: str
    speed_size: float

    def length_text(self, metres: float) -> str:
        return f"{round(metres / self.length_size, -1):,.0f} {self.length}"

    def distance_text(self, metres: float) -> str:
        return f"{metres / self.distance_size:,.2f} {self.distance}"


METRIC = Units("metric", "m", 1.0, "km", 1000.0, "km/h", 1 / 3.6)
US = Units("us", "ft", 0.3048, "mi", 1609.344, "mph", 0.44704)
UNITS = {units.name: units for units in (METRIC, US)}


def parse_units(name: str) -> Units:
    if name.lower() not in UNITS:
        raise InputError(f"--units is metric or us, not {name!r}")
    return UNITS[name.lower()]


@dataclass(frozen=True)
class Presentation:
    """The `project`, `author` and `date` stand on the first page and on every sheet."""

    units: Units = METRIC
    project: str = ""
    author: str = ""
    date: str = ""

    @property
    def title_block(self) -> dict[str, str]:
        """The entries that are filled in, by their headings."""
        entries = {"Project": self.project, "Author": self.author, "Date": self.date}
        return {heading: text for heading, text in entries.items() if text}
