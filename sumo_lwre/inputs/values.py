"""Numbers and times as SUMO writes them, and as users type them."""

from __future__ import annotations

import math
import re
import string
from collections.abc import Mapping

from sumo_lwre.model.sumo_xml import is_true as is_true
from sumo_lwre.model.sumo_xml import seconds_text as seconds_text

_NUMBER = re.compile(r"\s*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?\s*", re.ASCII)

SECONDS_IN = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60.0),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600.0),
}
GRAMS_IN = {"mg": 1e-3, "g": 1.0, "kg": 1e3, "t": 1e6}


def parse_number(text: str) -> float:
    """A finite number. Unlike `float`, this refuses `nan`, `1_0` and digits of other scripts, as SUMO does."""
    if not _NUMBER.fullmatch(text) or not math.isfinite(value := float(text)):
        raise ValueError(f"{text!r} is not a number")
    return value


def parse_time(text: str) -> float:
    """Seconds, from seconds, `H:M:S` or `D:H:M:S`."""
    parts = text.split(":")
    if len(parts) not in (1, 3, 4) or not all(_NUMBER.fullmatch(part) and abs(float(part)) < 1e16 for part in parts):
        raise ValueError(f"{text!r} is not a time")
    return sum(float(part) * unit for part, unit in zip(reversed(parts), (1, 60, 3600, 86_400), strict=False))


def parse_amount(text: str, units: Mapping[str, float]) -> float:
    """A number, times the worth of its unit if it has one."""
    number = text.strip().rstrip(string.ascii_letters)
    unit = text.strip().removeprefix(number)
    if unit == "Mg" or (unit and unit.lower() not in units):  # a megagram is no milligram
        raise ValueError(f"{unit!r} is not one of the units {', '.join(units)}")
    # Rounded, since 1.1 * 3600 is not quite 3960.
    return parse_number(f"{parse_number(number) * units[unit.lower()]:.15g}" if unit else number)


def parse_duration(text: str) -> float:
    """Seconds, from seconds or from the likes of `90s`, `5m`, `1.5 h` and `1h30min`."""
    parts = re.split(r"(?<=[a-zA-Z])(?<![\d.][eE])\s*(?=\d)", text.strip())
    if len(parts) > 1 and not parts[-1][-1].isalpha():
        raise ValueError(f"{text!r} lacks its last unit")
    return sum(parse_amount(part, SECONDS_IN) for part in parts)


def parse_typed_time(text: str) -> float:
    """As `parse_time`, but also `H:M`, which SUMO's own files do not allow."""
    return parse_time(f"{text.strip()}:0" if re.fullmatch(r"\s*\d+:[0-5]\d\s*", text) else text)
