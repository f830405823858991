"""What one cell of a count sheet says: a heading, a number, an edge or a spreadsheet's error."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from sumo_lwre.inputs.faults import quoted
from sumo_lwre.inputs.values import SECONDS_IN, parse_number

DAY = 86_400.0
CLOCK_TIME = re.compile(r"\d[:h][0-5]\d(?!\d)")
NOT_COUNTED = re.compile(r"[-*x.?_\u2013\u2014]*|n/?[acd]\.?|nan|null|none|missing|no data", re.IGNORECASE)

_NAMES = {
    "from": "from fromedge origin",
    "to": "to toedge destination",
    "via": "via",
    "count": "count counts vehicles volume veh vehs ofvehicles vehiclecount",
    "rate": "flow flowrate",
    "begin": "begin start starttime begintime timefrom fromtime intervalstart periodstart timebegin timestart"
    " timebeginning periodbeginning intervalbeginning",
    "end": "end endtime timeto totime intervalend periodend timeend timeending periodending intervalending ending",
    "time": "time timeofday timestamp datetime interval period timeperiod timeinterval countperiod",
    "date": "date day weekday dayofweek countdate surveydate startdate begindate datum",
    "end date": "enddate",
    "unit": "unit units",
    "junction": "intersection intersectionid intersectionname intid intname junction junctionid junctionname signal"
    " signalid tls tlsid node nodeid site siteid sitename location locationid locationname street mainstreet"
    " crossstreet majorstreet minorstreet nsstreet ewstreet",
    "approach": "approach direction dir bound",
    "movement": "movement turn mvmt turningmovement",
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
    return Heading(next(filter(None, meanings), "count" if re.match(r"pcu ?/", text) else ""), text)


def is_error(cell: str) -> bool:
    """Whether a spreadsheet wrote this in place of a value, as with `#NAME?`, `#N/A` or `####`."""
    return bool(_ERROR.fullmatch(cell))


def unguarded(cell: str) -> str:
    """Without the marks that keep a spreadsheet from taking `-12#3` for a formula, or `0700` for a number."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")


def cell_number(cell: str) -> float:
    """A number with a decimal point or comma, and perhaps with its thousands set off."""
    if cell.isascii() and cell.isdigit() and len(cell) < 16:
        return float(cell)
    text = unicodedata.normalize("NFKC", cell).replace("\N{MINUS SIGN}", "-")
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        raise ValueError(f"{quoted(cell)} may have decimals or a thousands separator; write it without either")
    if grouped := re.fullmatch(r"[1-9]\d{0,2}([ '\u2019.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", text):
        text = text.replace(grouped[1], "")
    try:
        return parse_number(text.replace(",", "."))
    except ValueError:
        raise ValueError(f"{quoted(cell)} is not a number") from None
