"""The words with which count sheets name approaches, turns and classes of vehicle."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from sumo_lwre.model.compass import POINTS

WALKERS = "peds"
_CLASS_WORDS = {
    "passenger": "car auto light passenger passengercar pc pv lv taxi carlightgood",
    "delivery": "van lgv lcv lightgood lighttruck pickup",
    "truck": "truck lorry heavy heavytruck heavygood hgv hv ogv ogv1 medium mediumtruck singleunit singleunittruck su",
    "trailer": "articulated articulatedtruck ogv2 semi trailer tractortrailer",
    "bus": "bus psv coach schoolbus",
    "motorcycle": "motorcycle motorbike mc mcl",
    "bicycle": "bicycle bike cyclist cycle pedalcycle pcl bicycleroad",
}
CLASSES = {word: name for name, words in _CLASS_WORDS.items() for word in words.split()}
"""SUMO's class for each word."""

_TURN_WORDS = {"L": "l lt left", "T": "t th thr thru through straight ahead s", "R": "r rt right", "U": "u ut uturn"}
_TURNS = {word: turn for turn, words in _TURN_WORDS.items() for word in words.split()}
_TOTALS = frozenset(["total", "totals", "tot", "all", "sum", "subtotal"])
_FILLER = re.compile(
    r"turn(s|ing)?|veh(icle)?s?|counts?|vol(ume)?|app(r|roach)?|int(erval|ersection)?|grand|movements?"
    r"|traffic|on|and|motor"
)
_PLURALS = {"buses": "bus", "busses": "bus", "bus": "bus", "lorries": "lorry", "heavies": "heavy", "coaches": "coach"}
_WALKING = re.compile(r"\b(peds?|pedestrians?|crosswalks?|xwalk|walkers?)\b|[nsew]bp(eds?)?\b")
_SIDE = r"(north ?east|north ?west|south ?east|south ?west|north|south|east|west|ne|nw|se|sw|n|s|e|w)"
_TRAVELLING = re.compile(rf"\b{_SIDE}(?: ?(?:bound|bnd|bd)| ?b)(?=\b|(?:{'|'.join(_TURNS)})\b)")
_COMING = re.compile(rf"\bfrom (?:the )?{_SIDE}\b|\b{_SIDE} (?:leg|arm|approach|appr)\b")
_EITHER = re.compile(r"^(north|south|east|west|[new]|s(?= ?[ltru]))(?=\b|[ltru]$)")


class Label(NamedTuple):
    """What a heading says. An `approach` without its B, such as N, may be the arm or the direction of travel."""

    approach: str = ""
    turn: str = ""
    kind: str = ""
    total: bool = False

    def under(self, upper: Label) -> Label:
        """With what a heading above it adds."""
        approach = self.approach if self.approach.endswith("B") else upper.approach or self.approach
        turn = self.turn or ("" if self.kind == WALKERS else upper.turn)
        return Label(approach, turn, self.kind or upper.kind, self.total or upper.total)


def _plain(cell: str) -> str:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", cell))
    # Synchro writes NEL for northeastbound left.
    text = re.sub(r"^([NS][EW])([LTRU])$", r"\1B \2", text)
    return " ".join(re.findall(r"[^\W_]+|%", text.casefold()))


def _letters(side: str) -> str:
    return ("".join(word[0] for word in re.findall("north|south|east|west", side)) or side).upper()


def _approach(text: str) -> tuple[str, str]:
    """The approach in a plain text, and the rest of the text."""
    if found := _TRAVELLING.search(text):
        approach = f"{_letters(found[1])}B"
    elif found := _COMING.search(text):
        approach = POINTS[POINTS.index(f"{_letters(found[1] or found[2])}B") - len(POINTS) // 2]
    elif found := _EITHER.search(text):
        approach = _letters(found[1])
    else:
        return "", text
    return approach, f"{text[: found.start()]} {text[found.end() :]}"


def approach_in(cell: str) -> str:
    """In a heading that may name the street too, as in `Mill Lane (northbound)`."""
    approach, rest = _approach(_plain(cell))
    return approach if approach.endswith("B") or not rest.strip() else ""


@lru_cache(maxsize=4096)
def label(cell: str) -> Label | None:
    """None unless every word is understood. A unit in brackets is passed over."""
    text = _plain(re.sub(r"[(\[][^)\]]*(veh|vph|pcu|/)[^)\]]*[)\]]", "", cell))
    if "%" in text or len(text) > 80:
        return None
    approach, rest = _approach(text)
    if _WALKING.search(text):
        return Label(approach, kind=WALKERS)
    words = [word for word in rest.split() if not _FILLER.fullmatch(word)]
    turns, total = [_TURNS[word] for word in words if word in _TURNS], any(word in _TOTALS for word in words)
    others = (word for word in words if word not in _TURNS and word not in _TOTALS)
    kind = "".join(_PLURALS.get(word, word.removesuffix("s")) for word in others)
    if len(turns) > 1 or (kind and kind not in CLASSES) or not (approach or turns or kind or total):
        return None
    return Label(approach, "".join(turns), kind, total)
