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
    " truckbus heavyduty commercial 2axletruck 3axletruck",
    "trailer": "articulated articulatedtruck ogv2 semi trailer tractortrailer 4axletruck 5axletruck",
    "bus": "bus psv coach schoolbus buscoach",
    "motorcycle": "motorcycle motorbike mc mcl mcy mcycle",
    "bicycle": "bicycle bike cyclist cycle pedalcycle pcl pcy pcycle bicycleroad bikeroad",
}
CLASSES = {word: name for name, words in _CLASS_WORDS.items() for word in words.split()}
"""SUMO's class for each word."""

_TURN_WORDS = {
    "L": "l lt lft left",
    "T": "t th thr thru through s str straight ahead",
    "R": "r rt rgt rght right",
    "U": "u ut uturn",
}
_TURNS = {word: turn for turn, words in _TURN_WORDS.items() for word in words.split()}
_TURNS |= {f"{word}s": _TURNS[word] for word in ("left", "thru", "through", "right", "uturn")}
_SHARED = {word: word.upper() for word in ("tr", "lr", "ltr", "tl", "ul", "lu")}
_TOTALS = frozenset(["total", "totals", "tot", "ttl", "all", "sum", "subtotal"])
_FILLER = re.compile(
    r"turn(s|ing)?|veh(icle)?s?|counts?|vol(ume)?s?|app(r|roach)?(es)?|int(erval|ersection)?|grand|movements?"
    r"|traffic|on|and|of|motor(i[sz]ed)?|only|shared|lanes?|class(es)?|vph"
)
_PLURALS = {"buses": "bus", "busses": "bus", "bus": "bus", "lorries": "lorry", "heavies": "heavy", "coaches": "coach"}
_WALKING = re.compile(
    r"\b(peds?|pedestrians?|cross ?walks?|x ?walks?|xing|walkers|adults|children|c?cw|[nsew]x|[nsew]bp(eds?)?)\b"
    r"|\b(bikes?|bicycles?|cyclists?) crossing"
)
_UNASSIGNED = re.compile(r"\b(unassigned|unknown|unmatched|undefined|unallocated|not assigned)\b")
_NO_COUNT = re.compile(
    r"%|\b(percent\w*|pct|share|ratio|phf|factor(s|ed)?|adjusted|pcus?|pces?|rolling|moving|running|cumulative|hourly"
    r"|(hour|hr|60 min\w*) (total|sum|vol\w*)|total (60 min\w*|1 h\w*|hour)|average|avg|mean|max(imum)?|minimum|^min$"
    r"|flow ?rates?|speeds?|mph|km ?h|temp(erature)?|weather|rain(fall)?|occupancy|delay|queues?|los|lat(itude)?"
    r"|lon(g|gitude)?|lng|easting|northing|year|month|week|duration|status|quality|rank|growth|comments?|notes?"
    r"|remarks?|observ(ers?|ations?)|exiting|departing|outbound|adt|aadt|version|width|grade)\b"
    r"|\b(id|code|no|nr|number|ref|index|key|type|zone|of lanes)$|^(x|y|o|out|row|px|([nsew]b )?lanes)$"
)
_SIDE = r"(north ?east|north ?west|south ?east|south ?west|north|south|east|west|ne|nw|se|sw|n|s|e|w)"
_TRAVELLING = re.compile(rf"\b{_SIDE}(?: ?(?:bound|bnd|bd)| ?b)(?=\b|(?:{'|'.join(_TURNS | _SHARED)})\d?\b)")
_HEADING = re.compile(rf"\b(?:travell?ing|heading|going) {_SIDE}\b")
_ARM = rf"(?:the )?{_SIDE}(?: ?(bound|b)| leg| arm)?"
_FROM_TO = re.compile(rf"(?:(?:from )?{_ARM} )?to {_ARM}")
_OF_A_RAMP = re.compile(r" ?((off|on|exit|entry) ?)?(ramps?|slip road)\b")
_COMING = re.compile(rf"\bfrom (?:the )?{_SIDE}\b|\b{_SIDE} (?:leg|arm|approach|appr)\b")
_EITHER = re.compile(r"^((?:north|south) ?(?:east|west)|north|south|east|west|[new]|s(?= ?[ltru]))(?=\b|[ltru]$)")
_PART = re.compile(r"\bon red\b|\b(free|slip|channeli[sz]ed)\b|\blane \d\b|(?<=t)\d$")
_STREET_KINDS = "st street rd road av ave avenue ln lane dr drive blvd boulevard way hwy highway pkwy"
_STREET_WORDS = _STREET_KINDS.split()
_STREET = re.compile(rf".*\w ({'|'.join(_STREET_WORDS)})\b")
# What a heading may say beside its turn: a unit, the turn's number, or where it leads.
_ASIDES = re.compile(
    r"[(\[][^)\]]*(veh|vph|pcu|/ ?(h|\d))[^)\]]*[)\]]|\(\d\d?\)|\b(direction|movement) \d\d?\b|\b[NESW]:[NESW]?$"
    r"|(?:(?<=left)|(?<=right)|(?<=ahead)|(?<=thru)|(?<=through)|(?<=straight)|(?<=turn))\s+(on|in)?to\s.*",
    re.IGNORECASE,
)
_BOTH_WAYS = re.compile(r"(n(orth|b)? ?[/+&] ?s(outh|b)?|e(ast|b)? ?[/+&] ?w(est|b)?)( totals?)?", re.IGNORECASE)
_TURN_BY_EIGHTHS = "TRRRULLL"


class Label(NamedTuple):
    """What a heading says.

    An `approach` without its B, such as N, may be the arm or the direction of travel. A shared lane has several
    letters as its `turn`. A `part` of a turn, such as one lane, is added to its other parts. `other` says what the
    numbers are if they are not the vehicles of a turn. The side of the `exit` stands for the turn until the approach
    is known.
    """

    approach: str = ""
    turn: str = ""
    kind: str = ""
    total: bool = False
    part: str = ""
    other: str = ""
    exit: str = ""

    def under(self, upper: Label) -> Label:
        """Return this label with what a heading above it adds."""
        approach = self.approach if self.approach.endswith("B") else upper.approach or self.approach
        side = self.exit or upper.exit
        leads = turn_towards(approach, side) if side and approach.endswith("B") else ""
        return Label(
            approach,
            self.turn or upper.turn or leads,
            self.kind or upper.kind,
            self.total or upper.total,
            self.part or upper.part,
            self.other or upper.other,
            "" if leads else side,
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


def turn_towards(approach: str, side: str) -> str:
    """Return the turn by which those who travel in this direction leave to that side."""
    return _TURN_BY_EIGHTHS[POINTS.index(f"{side}B") - POINTS.index(approach)]


def side_in(cell: str) -> str:
    """Return the point of the compass, if the cell names just that or an arm."""
    found = re.fullmatch(rf"(?:(?:from|to) (?:the )?)?{_SIDE}(?: (?:leg|arm|approach))?", plain(cell))
    return _letters(found[1]) if found else ""


def _approach(text: str) -> tuple[str, str, str]:
    """Return the approach in a plain text, and what stands before and after it."""
    named = {found: from_arm(_letters(found[1] or found[2])) for found in _COMING.finditer(text)}
    for found in (*_HEADING.finditer(text), *_TRAVELLING.finditer(text)):
        # A ramp is called after the freeway's direction, which is seldom its own where it meets the street.
        if not _OF_A_RAMP.match(text, found.end()):
            named[found] = f"{_letters(found[1])}B"
    if len(set(named.values())) > 1:  # in "I-5 SB, eastbound", the first belongs to the road's name
        named = {found: own for found, own in named.items() if not text[: found.start()].rstrip()[-1:].isdigit()}
    if not named and (either := _EITHER.search(text)):
        named = {either: _letters(either[1])}
    if len(set(named.values())) != 1:
        return "", "", text
    found, approach = named.popitem()
    return approach, text[: found.start()], text[found.end() :]


@lru_cache(maxsize=4096)
def approach_in(cell: str) -> str:
    """Return the approach in a heading that may name the street too, as in `Mill Lane (northbound)`."""
    approach, before, after = _approach(plain(cell))
    return approach if approach.endswith("B") else "" if (before + after).strip() else side_in(cell)


def street_in(cell: str) -> str:
    """Return what the heading of an approach says beside its direction, turn and class."""
    direction = rf"\b((from (the )?|travell?ing |heading |going ){_SIDE}|{_SIDE}[ /-]?(bound|b|leg|arm|approach))\b"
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
    text = plain(_ASIDES.sub("", cell))
    if "%" in text or len(text) > 80 or (len(text) < 3 and text[:1].isdigit()):
        return None
    if _BOTH_WAYS.fullmatch(cell):
        return Label(total=True)
    if way := _FROM_TO.fullmatch(text):
        start = "" if not way[1] else f"{_letters(way[1])}B" if way[2] else from_arm(_letters(way[1]))
        return Label(exit=_letters(way[3])).under(Label(start))
    approach, before, after = _approach(text)
    if (walking := _WALKING.search(text)) and not _begins_street(walking):
        leg = re.search(rf"\b{_SIDE}(x| side)?$|^([nsew])x\b", text)
        side = _letters(leg[1] or leg[3]) if leg else ""
        return Label(approach or side, total=says_total(cell), other=WALKERS)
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
    found = _NO_COUNT.search(plain(cell))
    return cell == "#" or bool(found and not _begins_street(found))


def _begins_street(word: re.Match[str]) -> bool:
    """Tell whether a word that was found is only a street's name, as in `Long St`."""
    return word.string[word.end() :].lstrip().partition(" ")[0] in _STREET_WORDS


def says_total(cell: str) -> bool:
    return bool(re.search(r"\b((sub|grand)?totals?|tot|sum|summe|gesamt)\b", plain(cell))) or plain(cell) == "all"


def says_vehicles(cell: str) -> bool:
    """Tell whether a heading says only that these are vehicles, perhaps with their unit."""
    return bool(re.fullmatch(r"(motor )?vehicles?|volumes?|counts?", plain(_ASIDES.sub("", cell))))
