"""Numbers as a reader sees them, in the page and in the terminal."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Tone = Literal["good", "bad", "caution", "plain"]
MISSING = "n/a"


@dataclass(frozen=True)
class Remark:
    """Text that carries a judgement."""

    text: str
    tone: Tone = "plain"

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Table:
    """The `text_columns` are set left, the others right."""

    header: Sequence[str]
    rows: Sequence[Sequence[str | Remark]]
    text_columns: Sequence[int] = (0,)
    caption: str = ""


def mass_unit(grams: float) -> tuple[str, float]:
    """A unit that suits this many grams, and the grams in it."""
    size = abs(grams)
    return ("kg", 1000.0) if size >= 10_000 else ("mg", 0.001) if 0 < size < 1 else ("g", 1.0)


def decimals(size: float) -> int:
    """Enough to show three digits of a number of this size, and at least one decimal below a thousand."""
    size = abs(size)
    return 0 if size >= 1000 or size == 0 else min(max(1, 2 - math.floor(math.log10(size))), 3)


def number(value: float, places: int, *, signed: bool = False) -> str:
    sign = "+" if signed and round(value, places) else ""
    return f"{value:{sign}z,.{places}f}"


def mass(grams: float, like: float | None = None, *, signed: bool = False) -> str:
    """With its unit, which like the number of decimals is the one that suits `like`."""
    size = grams if like is None else like
    unit, scale = mass_unit(size)
    return f"{number(grams / scale, decimals(size / scale), signed=signed)} {unit}"


def interval(mean: float, half_width: float, places: int, *, scale: float = 1.0, signed: bool = False) -> str:
    return f"{number(mean / scale, places, signed=signed)} ± {number(half_width / scale, places)}"


def share(value: float | None, places: int = 0, *, signed: bool = False) -> str:
    return MISSING if value is None else f"{number(100 * value, places, signed=signed)}%"


def score(value: float | None) -> str:
    return MISSING if value is None else f"{value:.2f}"


def clock(seconds: float) -> str:
    whole = round(seconds)
    return f"{whole // 3600}:{whole // 60 % 60:02d}:{whole % 60:02d}"


def minutes(seconds: float) -> str:
    """Return a drive's length as 45 s, or as 2 min 05 s."""
    whole = round(seconds)
    return f"{whole} s" if whole < 120 else f"{whole // 60} min {whole % 60:02d} s"


def cap_letter(n: int) -> str:
    return (cap_letter(n // 26 - 1) if n >= 26 else "") + chr(ord("A") + n % 26)


def cap_reading(held: int, runs: int, *, on_average: bool) -> Remark:
    if held == runs:
        return Remark(f"held in {runs} of {runs} runs", "good")
    return Remark(f"exceeded in {runs - held} of {runs} runs", "caution" if on_average else "bad")


def span(least: float, most: float) -> str:
    if most == math.inf:
        return f"{least:g} or more"
    return "\N{EN DASH}".join(dict.fromkeys(f"{round(value, 3):g}" for value in (least, most)))
