"""The words with which count sheets name approaches, turns, classes of vehicle, and numbers that are no counts."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from sumo_lwre.model.compass import POINTS

WALKERS, UNASSIGNED, NO_COUNT = "pedestrians", "unassigned vehicles", "no count"
_CLASS_WORDS = {
    "passenger": "car auto automobile light passenger passengercar pc pv lv taxi carlightgood cartaxi carvan carpickup",
    "delivery": "van lgv lcv lightgood lighttruck pickup",
    "truck": "truck lorry heavy heavytruck heavygood hgv hv ogv ogv1 medium mediumtruck singleunit singleunittruck su"
    " truckbus heavyduty commercial",
    "trailer": "articulated articulatedtruck ogv2 semi trailer tractortrailer",
    "bus": "bus psv coach schoolbus buscoach",
    "motorcycle": "motorcycle motorbike mc mcl mcy mcycle",
    "bicycle": "bicycle bike cyclist cycle pedalcycle pcl pcy pcycle bicycleroad bikeroad",
}
CLASSES = {word: name for name, words in _CLASS_WORDS.items() for word in words.split()}
"""SUMO's class for each word."""

_TURN_WORDS = {"L": "l lt left", "T": "t th thr thru through straight ahead s", "R": "r rt right", "U": "u ut uturn"}
_TURNS = {word: turn for turn, words in _TURN_WORDS.items() for word in words.split()}
_TURNS |= {f"{word}s": _TURNS[word] for word in ("left", "thru", "through", "right", "uturn")}
_SHARED = {word: word.upper() for word in ("tr", "lr", "ltr", "tl", "ul", "lu")}
_TOTALS = frozenset(["total", "totals", "tot", "ttl", "all", "sum", "subtotal"])
_FILLER = re.compile(
    r"turn(s|ing)?|veh(icle)?s?|counts?|vol(ume)?s?|app(r|roach)?(es)?|int(erval|ersection)?|grand|movements?"
    r"|traffic|on|and|motor(i[sz]ed)?|only|shared|lanes?|class(es)?|vph"
)
_PLURALS = {"buses": "bus", "busses": "bus", "bus": "bus", "lorries": "lorry", "heavies": "heavy", "coaches": "coach"}
_WALKING = re.compile(r"\b(peds?|pedestrians?|cross ?walks?|x ?walks?|walkers|c?cw|[nsew]x)\b|\b[nsew]bp(eds?)?\b")
_UNASSIGNED = re.compile(r"\b(unassigned|unknown|unmatched|undefined|unallocated|not assigned)\b")
_NO_COUNT = re.compile(
    r"%|\b(percent\w*|pct|share|ratio|phf|factors?|pcus?|pces?|rolling|moving|running|cumulative|hourly|hour total"
    r"|average|avg|mean|max\w*|min(imum)?$|flow ?rates?|speeds?|mph|km ?h|temp\w*|weather|rain\w*|occupancy|delay"
    r"|queues?|los|lat\w*|lon\w*|lng|easting|northing|year|month|week|zone|duration|lanes|status|quality|rank|growth"
    r"|comments?|notes?|remarks?|observ\w+|exiting|departing|outbound|adt|aadt|version|width|grade)\b"
    r"|\b(id|code|no|nr|number|ref|index|key|type)$|^(x|y|o|out|exit|row|px)$"
)
_SIDE = r"(north ?east|north ?west|south ?east|south ?west|north|south|east|west|ne|nw|se|sw|n|s|e|w)"
_TRAVELLING = re.compile(rf"\b{_SIDE}(?: ?(?:bound|bnd|bd)| ?b)(?=\b|(?:{'|'.join(_TURNS | _SHARED)})\d?\b)")
_COMING = re.compile(rf"\bfrom (?:the )?{_SIDE}\b|\b{_SIDE} (?:leg|arm|approach|appr)\b")
_EITHER = re.compile(r"^((?:north|south) ?(?:east|west)|north|south|east|west|[new]|s(?= ?[ltru]))(?=\b|[ltru]$)")
_PART = re.compile(r"\bon red\b|\blane \d\b|(?<=t)\d$")
_STREET = re.compile(r".*\w (st|street|rd|road|ave?|avenue|ln|lane|dr|drive|blvd|boulevard|way|hwy|highway|pkwy)\b")


class Label(NamedTuple):
    """What a heading says.

    An `approach` without its B, such as N, may be the arm or the direction of travel. A shared lane has several
    letters as its `turn`. A `part` of a turn, such as one lane, is added to its other parts. `other` says what the
    numbers are if they are not the vehicles of a turn.
    """

    approach: str = ""
    turn: str = ""
    kind: str = ""
    total: bool = False
    part: str = ""
    other: str = ""

    def under(self, upper: Label) -> Label:
        """Return this label with what a heading above it adds."""
        approach = self.approach if self.approach.endswith("B") else upper.approach or self.approach
        return Label(
            approach,
            self.turn or upper.turn,
            self.kind or upper.kind,
            self.total or upper.total,
            self.part or upper.part,
            self.other or upper.other,
        )


@lru_cache(maxsize=4096)
def plain(cell: str) -> str:
    """Return the words of a cell, in lower case."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", cell))
    text = re.sub(r"^([NS][EW])([LTRU])$", r"\1B \2", text)  # Synchro writes NEL for northeastbound left
    text = " ".join(re.findall(r"[^\W_]+|%", text.casefold()))
    return re.sub(r"(\b|(?<=[nsew]b))r?ror\b|(\b|(?<=[nsew]b))rtor\b", " right on red", text).strip()


def _letters(side: str) -> str:
    return ("".join(word[0] for word in re.findall("north|south|east|west", side)) or side).upper()


def from_arm(side: str) -> str:
    """Return the direction of travel of those who come from this side, such as SB for N."""
    return POINTS[POINTS.index(f"{side}B") - len(POINTS) // 2]


def side_in(cell: str) -> str:
    """Return the point of the compass, if the cell names just that or an arm."""
    found = re.fullmatch(rf"(?:(?:from|to) (?:the )?)?{_SIDE}(?: (?:leg|arm|approach))?", plain(cell))
    return _letters(found[1]) if found else ""


def _approach(text: str) -> tuple[str, str, str]:
    """Return the approach in a plain text, and what stands before and after it."""
    if travelling := list(_TRAVELLING.finditer(text)):
        found = travelling[-1]
        approach = f"{_letters(found[1])}B"
    elif coming := _COMING.search(text):
        found, approach = coming, from_arm(_letters(coming[1] or coming[2]))
    elif either := _EITHER.search(text):
        found, approach = either, _letters(either[1])
    else:
        return "", "", text
    return approach, text[: found.start()], text[found.end() :]


@lru_cache(maxsize=4096)
def approach_in(cell: str) -> str:
    """Return the approach in a heading that may name the street too, as in `Mill Lane (northbound)`."""
    approach, before, after = _approach(plain(cell))
    return approach if approach.endswith("B") else "" if (before + after).strip() else side_in(cell)


def street_in(cell: str) -> str:
    """Return what the heading of an approach says beside its direction, turn and class."""
    direction = rf"\b(from (the )?{_SIDE}|{_SIDE}[ /-]?(bound|b|leg|arm|approach))\b"
    parts = re.split(direction, cell, flags=re.IGNORECASE)
    if label(cell) and not _STREET.match(plain(parts[0])):
        return ""
    sides = [parts[0]] if label(cell) or len(parts) == 1 else [parts[0], parts[-1]]
    return " ".join(" ".join(side.strip(" -\u2013:,()[]\n") for side in sides).split())


def lt_is_shared(cells: Iterable[str]) -> bool:
    """Tell whether LT means left and through among these headings. Beside RT or TH it is short for left."""
    words = {word for cell in cells for word in _approach(plain(cell))[2].split()}
    return bool(words & {"l", "r", "left", "right", "tr", "ltr"}) and not words & {"rt", "th"}


@lru_cache(maxsize=4096)
def label(cell: str, shared_lt: bool = False) -> Label | None:
    """Read a heading, or return None unless every word is understood. A unit in brackets is passed over."""
    text = plain(re.sub(r"[(\[][^)\]]*(veh|vph|pcu|/ ?(h|\d))[^)\]]*[)\]]", "", cell))
    if "%" in text or len(text) > 80 or (len(text) < 3 and text[:1].isdigit()):
        return None
    approach, before, after = _approach(text)
    if _WALKING.search(text):
        return Label(approach, other=WALKERS)
    if _UNASSIGNED.search(text):
        return Label(other=UNASSIGNED)
    rest = after if _STREET.match(before) and after.strip() else f"{before} {after}"
    part = _PART.search(rest)
    words = [word for word in _PART.sub("", rest).split() if not _FILLER.fullmatch(word)]
    known = _TURNS | _SHARED | ({"lt": "LT"} if shared_lt else {})
    turns = {letter for word in words for letter in known.get(word, "")}
    total = any(word in _TOTALS for word in words)
    others = (word for word in words if word not in known and word not in _TOTALS)
    kind = "".join(_PLURALS.get(word, word.removesuffix("s")) for word in others)
    if (kind and kind not in CLASSES) or not (approach or turns or kind or total):
        return None
    return Label(approach, "".join(turn for turn in "ULTR" if turn in turns), kind, total, part[0] if part else "")


def has_class_word(text: str) -> bool:
    return any((own := label(word)) and (own.kind or own.other) for word in plain(text).split())


def is_no_count(cell: str) -> bool:
    """Tell whether a heading names something other than vehicles in an interval, such as a share, speed or remark."""
    return cell == "#" or bool(_NO_COUNT.search(plain(cell)))


def says_total(cell: str) -> bool:
    return bool(re.search(r"\b((sub|grand)?totals?|tot|sum|summe|gesamt)\b", plain(cell))) or plain(cell) == "all"
