"""Numbers and times as SUMO writes them."""

from __future__ import annotations

import math
import re

_NUMBER = re.compile(r"\s*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?\s*", re.ASCII)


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


def is_true(text: str) -> bool:
    return text.strip().lower() in ("true", "t", "yes", "on", "1", "x")


def seconds_text(seconds: float) -> str:
    """A time at SUMO's resolution of a millisecond, without needless digits."""
    return f"{round(seconds, 3) + 0.0:.3f}".rstrip("0").rstrip(".")
