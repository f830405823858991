"""The workbook's tables: their columns, and what may stand in each."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from sumo_lwre.inputs.values import parse_typed_time
from sumo_lwre.model.names import folded

GUESSED, CONFIRMED, GIVEN = "guessed", "confirmed", "given"
NOWHERE = "none"
UNITS = {"m": 1.0, "ft": 0.3048, "km/h": 1 / 3.6, "mph": 0.44704, "s": 1.0}
MOST_LANES = 12
_TURN_WORDS = {"LEFT": "L", "THROUGH": "T", "THRU": "T", "STRAIGHT": "T", "RIGHT": "R", "U-TURN": "U", "UTURN": "U"}
_TURN = r"[ULTR][2-9]?"
_LIST_ITEM = re.compile(r"[^\s,;|+&]+")


def _text(cell: str) -> str:
    return " ".join(cell.split())


@dataclass(frozen=True)
class BookColumn:
    """`parse` gives a cell's value, or raises a `ValueError` that says what is expected. An empty cell is None.

    A number has the first of its `units` in a metric workbook, and else the last. `choices` are offered in a list.
    A column that is `shown_only` is not read.
    """

    key: str
    heading: str
    help: str
    parse: Callable[[str], Any] = _text
    width: int = 11
    units: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    shown_only: bool = False
    is_number: bool = False


class BookTable(NamedTuple):
    title: str
    columns: tuple[BookColumn, ...]

    def without(self, *keys: str) -> BookTable:
        return BookTable(self.title, tuple(column for column in self.columns if column.key not in keys))


@dataclass(frozen=True, eq=False)
class WordChoice:
    """Words that stand for values. The first word of each value is the one that is written."""

    words: Mapping[Any, tuple[str, ...]]

    def __call__(self, cell: str) -> Any:
        for value, words in self.words.items():
            if folded(cell.replace("-", " ")) in (folded(word.replace("-", " ")) for word in words):
                return value
        raise ValueError(f"give {', '.join(self.offered[:-1])} or {self.offered[-1]}")

    @property
    def offered(self) -> tuple[str, ...]:
        return tuple(words[0] for words in self.words.values())

    def word(self, value: Any) -> str:
        return self.words[value][0]


YES_NO = WordChoice({True: ("yes", "y", "x", "true", "1"), False: ("no", "n", "false", "0", "-")})
STATUS = WordChoice({GUESSED: (GUESSED,), CONFIRMED: (CONFIRMED, "checked", "ok", "yes"), GIVEN: (GIVEN,)})
CONTROL = WordChoice(
    {
        "pretimed": ("fixed time", "fixed", "pretimed"),
        "free": ("actuated", "free", "actuated free"),
        "coordinated": ("coordinated", "actuated coordinated", "coordinated actuated"),
    }
)
REFERENCE = WordChoice(
    {
        "green": ("start of green", "begin of green", "green"),
        "yellow": ("start of yellow", "end of green", "begin of yellow", "yellow"),
        "red": ("end of all-red", "end of red"),
    }
)
RECALL = WordChoice(
    {"none": ("none", "no", "-"), "min": ("min", "minimum"), "max": ("max", "maximum"), "ped": ("ped",)}
)


def _number(least: float, most: float, *, whole: bool = False) -> Callable[[str], float]:
    def parse(cell: str) -> float:
        # Three digits after a mark could be thousands, which is why the reader gives true decimals a fourth.
        if not re.fullmatch(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)", cell) or re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell):
            raise ValueError("give a plain number")
        value = float(cell.replace(",", "."))
        if not least <= value <= most or (whole and not value.is_integer()):
            raise ValueError(f"give a {'whole ' if whole else ''}number from {least:g} to {most:g}")
        return int(value) if whole else value

    return parse


def parse_lanes(cell: str) -> tuple[tuple[str, ...], ...]:
    """Return the turns of each lane in a text such as "L L T TR", "2L 2T R" or "left, through/right"."""
    text = re.sub("|".join(_TURN_WORDS), lambda word: _TURN_WORDS[word[0]], cell.upper())
    lanes: list[tuple[str, ...]] = []
    for item in _LIST_ITEM.findall(re.sub(r"\s*[/-]\s*(?=[ULTR])|(?<=\d)\s*X\s*", "", text)):
        if not (found := re.fullmatch(rf"([1-9]?)((?:{_TURN})+|-)", item)):
            raise ValueError("give the turns of each lane from left to right, as in 'L L T TR'")
        lanes += [tuple(dict.fromkeys(re.findall(_TURN, found[2])))] * int(found[1] or 1)
    if not 0 < len(lanes) <= MOST_LANES:
        raise ValueError(f"give 1 to {MOST_LANES} lanes")
    return tuple(lanes)


def _movements(cell: str) -> tuple[str, ...]:
    """Return the codes in a text such as "EBT, EBR" or "NB left; SB thru"."""
    text = re.sub("|".join(_TURN_WORDS), lambda word: _TURN_WORDS[word[0]], cell.upper())
    text = re.sub(rf"(?<=[B\d])\s+(?=(?:{_TURN})+\b)", "", text)
    return tuple(item for item in _LIST_ITEM.findall(text.replace("/", " ")) if item != "-")


def _crosswalks(cell: str) -> tuple[str, ...]:
    text = re.sub(r"\b(and|legs?|arms?|crosswalks?|crossings?)\b", " ", cell.casefold().replace("/", " "))
    return tuple(item for item in _LIST_ITEM.findall(re.sub(r"\s+(?=\d)", "", text)) if item != "-")


def _time_of_day(cell: str) -> float:
    try:
        return parse_typed_time(cell)
    except ValueError:
        raise ValueError("leave this time as it was written") from None


def _choice(key: str, heading: str, text: str, choice: WordChoice, width: int = 11) -> BookColumn:
    return BookColumn(key, heading, text, choice, width, choices=choice.offered)


def _amount(key: str, heading: str, text: str, least: float, most: float, *units: str) -> BookColumn:
    return BookColumn(key, heading, text, _number(least, most), 9, units or ("s",), is_number=True)


def _count(key: str, heading: str, text: str, most: int) -> BookColumn:
    return BookColumn(key, heading, text, _number(1, most, whole=True), 7, is_number=True)


_JUNCTION = BookColumn("junction", "Junction", "The signal, by its streets.", width=44)
_STREET = BookColumn("street", "Street", "The street of the approach.", width=27, shown_only=True)
_STATUS = _choice(
    "status",
    "Status",
    "What is guessed stays a doubt in every result. Correct the row, or set it to confirmed if it is right.",
    STATUS,
)
LANES = BookTable(
    "Lanes",
    (
        _JUNCTION,
        BookColumn("approach", "Approach", "The direction of travel: NB arrives from the south."),
        _STREET,
        BookColumn(
            "lanes",
            "Lanes, left to right",
            "The turns of each lane at the stop line, as the driver sees them: L L T TR is two left lanes, a through"
            " lane, and one that through and right share. U is a U-turn, and L2 or R2 a second, sharper turn.",
            parse_lanes,
            20,
        ),
        _amount(
            "left_bay", "Left bay", "The length of the left-turn lanes. Empty if they have no end.", 1, 5e3, "m", "ft"
        ),
        _amount("right_bay", "Right bay", "The same for the right-turn lanes.", 1, 5e3, "m", "ft"),
        _amount("speed", "Speed", "The speed limit.", 1, 200, "km/h", "mph"),
        _choice("turn_on_red", "Turn on red", "Whether the turn at the kerb may go on red, after a stop.", YES_NO, 9),
        _STATUS,
    ),
)
TIMINGS = BookTable(
    "Timings",
    (
        BookColumn(
            "junction", "Junction", "The signal. Each row is a phase; an empty cell means the signal above.", width=44
        ),
        BookColumn("since", "From", "The time from which this timing runs.", _time_of_day, 10),
        _choice(
            "control", "Control", "Once for each signal. Actuated runs free; coordinated keeps a cycle.", CONTROL, 12
        ),
        _amount("cycle", "Cycle", "Once for each signal. The splits must add up to it.", 1, 10_000),
        _amount("offset", "Offset", "Once for each signal: the time of day, modulo the cycle.", -1e5, 1e5),
        _choice(
            "reference",
            "Offset to",
            "The point that the offset names, in the earliest coordinated phase, or else in the first row.",
            REFERENCE,
            14,
        ),
        _count("phase", "Phase", "Its number. Each ring serves its phases in the order of the rows.", 999),
        BookColumn(
            "protected", "Protected", "Movements with right of way, as EBT EBR. EB is all of them.", _movements, 28
        ),
        BookColumn("permitted", "Permitted", "Movements that go through gaps, as EBL.", _movements, 18),
        BookColumn("crosswalks", "Crosswalks", "The arms that walkers cross in it, as north south.", _crosswalks, 14),
        _amount("split", "Split", "The longest green, the yellow and the all-red together.", 0.1, 10_000),
        _amount("yellow", "Yellow", "The yellow after the green.", 0, 60),
        _amount("all_red", "All-red", "From the end of the yellow to the next phase.", 0, 600),
        _amount("min_green", "Min green", "The shortest green. If empty, 5 s.", 0, 10_000),
        _amount("passage", "Passage", "The gap between vehicles that ends an actuated green.", 0, 60),
        _choice("recall", "Recall", "Whether an actuated phase is served without a call.", RECALL, 8),
        _amount("walk", "Walk", "With the flashing don't-walk, it binds the split of every new plan.", 0, 600),
        _amount("dont_walk", "Flashing don't walk", "It ends when the yellow starts.", 0, 600),
        _count("ring", "Ring", "Rings run side by side. If empty, 1: the phases are stages, one after another.", 4),
        _count("barrier", "Barrier", "All rings finish barrier 1 before any starts barrier 2. If empty, 1.", 16),
        _choice("coordinated", "Coordinated", "Whether this phase holds the coordination.", YES_NO, 12),
        _STATUS,
    ),
)
COUNTS = BookTable(
    "Counts",
    (
        BookColumn("counted_junction", "Counted junction", "What the count sheet calls it.", width=40),
        BookColumn("counted_approach", "Counted approach", "The direction in the count sheet."),
        BookColumn("junction", "Junction", f"The signal that was counted, or {NOWHERE} to leave it out.", width=44),
        BookColumn("approach", "Approach", f"Its approach as the tab Lanes has it, or {NOWHERE} to leave it out."),
        _STREET,
        BookColumn("turns", "Turns", "Where each counted turn leads.", width=60, shown_only=True),
        _STATUS,
    ),
)
STREET_TIMINGS = TIMINGS.without("since")
PLAN_TIMINGS = TIMINGS.without("status")
