"""What one cell of a count sheet says: a heading, a number, an edge or a spreadsheet's error."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from sumo_lwre.inputs.counts.dates import split_date
from sumo_lwre.inputs.faults import quoted
from sumo_lwre.inputs.values import SECONDS_IN, parse_number

DAY = 86_400.0
CLOCK_TIME = re.compile(r"\d[:h][0-5]\d(?!\d)")
NOT_COUNTED = re.compile(r"[-*x.?_\u2013\u2014]*|n/?[acd]\.?|n\.a\.|nan|null|none|missing|no data", re.IGNORECASE)

_NAMES = {
    "from": "from fromedge origin",
    "to": "to toedge destination",
    "via": "via",
    "count": "count counts vehicles volume vol veh vehs ofvehicles vehiclecount nvehicles numvehicles"
    " numberofvehicles noofvehicles qty quantity",
    "rate": "flow flowrate",
    "begin": "begin start starttime begintime timefrom fromtime intervalstart periodstart timebegin timestart"
    " timebeginning periodbeginning intervalbeginning",
    "end": "end endtime timeto totime intervalend periodend timeend timeending periodending intervalending"
    " ending finish finishtime",
    "time": "time timeofday timestamp datetime datetimebin timebin timeslot interval period"
    " timeperiod timeinterval countperiod",
    "date": "date day weekday dayofweek countdate surveydate startdate begindate datum",
    "end date": "enddate",
    "unit": "unit units",
    "junction": "intersection intersectionid intersectionname intid intname junction junctionid junctionname signal"
    " signalid tls tlsid node nodeid site siteid sitename location locationid locationname studyname mainstreet"
    " crossstreet majorstreet minorstreet nsstreet ewstreet",
    "street": "street streetname road roadname",
    "approach": "approach direction dir bound approachdirection traveldirection directionoftravel",
    "arm": "leg arm entry entrance entryleg entryarm entrydir entrydirname entrydirection fromleg fromarm"
    " fromdirection",
    "exit": "exit exitleg exitarm exitdir exitdirname exitdirection toleg toarm todirection",
    "movement": "movement turn mvmt turningmovement turningmotion manoeuvre maneuver",
    "lane": "lane laneno lanenumber laneid",
    "class": "class vehicleclass vehicletype type mode classification",
}
_MEANINGS = {key: name for name, keys in _NAMES.items() for key in keys.split()}
_SPANS = {
    **SECONDS_IN,
    **dict.fromkeys(("d", "day", "days", "weekday", "workday"), DAY),
    **{"week": 7 * DAY, "month": 30 * DAY, "year": 365 * DAY},
}
_SPAN = "|".join(sorted(_SPANS, key=len, reverse=True))
_SHORTHAND = {
    r"\b(vph|vehh|pcuh|(vehs?|vehicles)perhour)\b": "veh/h",
    r"\b(vpd|a?aw?dt|a?awt|adt|dtv)\b": "veh/day",
    r"\bper\b": "/",
    r"\b(quarter[ -]hour(ly)?|1/4 ?h(our)?)\b": "15 min",
    r"\bhalf[ -]hour(ly)?\b": "30 min",
    r"\bhourly\b|\bh ?\^?-1\b": "/h",
    r"\bdaily\b": "/day",
    r"\bweekly\b": "/week",
    r"(?<=\d) ?'": " min",
}
_PERIOD = re.compile(rf"(?:/ ?(?:(\d+(?:[.,]\d+)?)[ -]?)?|(?<![\d:.])(\d+(?:[.,]\d+)?)[ -]?)({_SPAN})\b")
_CLOCK_FORM = r"\bh+[:.]?m+(?:in)?(?:[:.]?s+)?\b|\b24 ?h\b|\bclock\b"
_ERROR = re.compile(r"#(?:[^\s,;]+[?!]|N/[AD]|NV|N/B|GETTING_DATA|#+)|(?:Err|Fehler):\d{3}", re.IGNORECASE)
_NUMBER = re.compile(r"[-+\u2212]?(?:\d+(?:[ '\u2019\u00a0\u202f.,]\d{3})*(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)? ?%?")
_WITH_MINUTES = r"\d{1,2} ?[:h] ?[0-5]\d(?::[\d.]+)?\s?(?:[ap]\.? ?m?\.?)?"
_ONE_TIME = rf"(?:{_WITH_MINUTES}|[\d.]{{1,5}}\s?[ap]\.?m\.?|0\d[0-5]\d|noon|midnight)"
_ANY_TIME = rf"(?:{_ONE_TIME}|\d{{4}}|\d[0-5][05]|\d\d?\.[0-5]\d)"
_TIME = re.compile(
    rf"(?:{_ONE_TIME}|{_ANY_TIME} ?(?:[-\u2013\u2014]|to) ?{_ANY_TIME})(?: ?(?:z|utc|uhr|h|hrs|[+-]\d\d:?\d\d))?",
    re.IGNORECASE,
)


class TwoReadingsError(ValueError):
    """A number such as 1.200 may have decimals or thousands."""


@dataclass(frozen=True)
class Heading:
    """`meaning` is empty for a column that is not used. `text` is in lower case, with shorthand spelt out."""

    meaning: str
    text: str

    @property
    def period(self) -> float | None:
        """The seconds to which a column of vehicles refers; none for the row's own interval."""
        periods = {float((a or b or "1").replace(",", ".")) * _SPANS[unit] for a, b, unit in _PERIOD.findall(self.text)}
        rest = re.sub(r"/ ?(interval|period|bin)\b|\d+/\d+(/\d+)?", "", _PERIOD.sub("", self.text))
        scaled = r"%|percent|share|ratio|thousand|hundred|\b[x\u00d7] ?10|\b10+s?\b|'000|\bk(veh)?\b"
        if len(periods) > 1 or 0 in periods or re.search(rf"{scaled}|/ ?(lane|ln|cycle|km|mi|green)", rest):
            raise ValueError("give vehicles, or vehicles per a length of time, such as veh/h or veh/15min")
        if re.search(r"veh\w* ?/", rest):
            raise ValueError("write the length of time as in veh/h or veh/15min")
        if periods:
            return periods.pop()
        counted = re.search(r"\bveh|interval|\bbin\b", self.text)
        return 3600.0 if self.meaning == "rate" and not counted else None

    @property
    def notation(self) -> str:
        """How a column of times writes its plain numbers, if it says."""
        if re.search(r"\bm+(in)?:s+\b", re.sub(_CLOCK_FORM, "", self.text)):
            return "minutes:seconds"
        if re.search(_CLOCK_FORM, self.text):
            return "clock times"
        names = {1.0: "seconds", 60.0: "minutes", 3600.0: "hours", DAY: "days"}
        words = re.findall(r"[a-z]+", re.sub(r"\b[ap]\.m\b|\bof day\b", "", self.text))
        return next(
            (names[_SPANS[word]] for word in words if _SPANS.get(word) in names),
            "milliseconds" if "ms" in words else "",
        )


@lru_cache(maxsize=4096)
def heading(cell: str) -> Heading:
    """A heading is a name, and perhaps a unit: in brackets, or before or after the name."""
    text = unicodedata.normalize("NFKC", cell).casefold().replace("_", " ").replace("\u2212", "-")
    for pattern, spelt in _SHORTHAND.items():
        text = re.sub(pattern, spelt, text)
    bare = _PERIOD.sub(" ", re.sub(r"[(\[].*", "", text))
    unitless = re.sub(rf"{_CLOCK_FORM}|\b(in|veh|pcu|{_SPAN})\b", "", bare)
    meanings = (_MEANINGS.get(re.sub(r"[^a-z]", "", name), "") for name in (bare, unitless))
    meaning = next(filter(None, meanings), "count" if re.match(r"pcu ?/", text) else "")
    return Heading(_end_of_interval(text) or meaning if meaning in ("", "time") else meaning, text)


def _end_of_interval(text: str) -> str:
    """Return `begin` or `end` for a heading such as `Time (end)` or `15 min period starting`, else nothing."""
    words = set(re.findall(r"[a-z]+", text))
    ends = {"begin": {"start", "starts", "starting", "begin", "begins", "beginning"}, "end": {"end", "ends", "ending"}}
    about_time = {"time", "interval", "period", "hour", "min", "minute", "minutes", "datetime", "timestamp", "bin"}
    named = [meaning for meaning, own in ends.items() if words & own]
    known = about_time | {"of", "at", "count", "the", "local", "h", "hh", "mm"} | ends["begin"] | ends["end"]
    return named[0] if len(named) == 1 and words & about_time and words <= known else ""


def is_error(cell: str) -> bool:
    """Whether a spreadsheet wrote this in place of a value, as with `#NAME?`, `#N/A` or `####`."""
    return bool(_ERROR.fullmatch(cell))


def is_number(cell: str) -> bool:
    return cell.isdigit() or bool(cell and _NUMBER.fullmatch(cell))


@lru_cache(maxsize=4096)
def looks_like_time(cell: str) -> bool:
    """Tell whether a cell holds a time of day or an interval, perhaps with a date, and is no plain number."""
    return bool(_TIME.fullmatch(split_date(cell)[1]))


def cell_number(cell: str, decimal: str = "") -> float:
    """Read a number with a decimal point or comma, and perhaps with its thousands set off.

    `decimal` is `point` or `comma` if the mark is known, or `none` for a number that is taken to be whole.
    """
    if cell.isascii() and cell.isdigit() and len(cell) < 16:
        return float(cell)
    text = unicodedata.normalize("NFKC", cell).replace("\N{MINUS SIGN}", "-")
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        if not decimal:
            raise TwoReadingsError(
                f"{quoted(cell)} may have decimals or a thousands separator; write it without either, or say which"
                " mark is the decimal one with --read-as decimal=point or decimal=comma"
            )
        if {"point": ".", "comma": ","}.get(decimal) == text[-4]:
            return float(text.replace(",", "."))
    if grouped := re.fullmatch(r"[1-9]\d{0,2}([ '\u2019.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", text):
        text = text.replace(grouped[1], "")
    try:
        return parse_number(text.replace(",", "."))
    except ValueError:
        raise ValueError(f"{quoted(cell)} is not a number") from None
