"""What the lines above a table, its tab and its file's name say of the counts below."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from sumo_lwre.inputs.counts.cells import heading
from sumo_lwre.inputs.counts.count import Junction
from sumo_lwre.inputs.counts.dates import split_date
from sumo_lwre.inputs.counts.labels import label

_HALF = re.compile(
    r"(?:^|(?<!\d )(?<![\d/&])(?<!and )\b)([ap])\.?m\b\.?(?=$|\)| (?:peak|period|count))"
    r"|\b(morning|afternoon|evening)\b",
    re.IGNORECASE,
)
_COMMON = re.compile(
    r"\d+[:.]\d\d(:\d\d)?|\d+[ -]?min\w*|\b(sheet|table|tab|page) ?\d*"
    r"|\b([ap]\.?m|morning|midday|noon|afternoon|evening"
    r"|night|off|peak|hours?|hourly|periods?|intervals?|counts?|data|turning|movements?|tmc|vehicles|volumes?|traffic"
    r"|date|day|start|time|total|totals|all|from|to|of|for|continued|analysis|begins|at|entire|summary)\b",
    re.IGNORECASE,
)
_NAMING = re.compile(r"\b(intersection|junction|location|signal|site|node|int ?id|at|and)\b|[&@]", re.IGNORECASE)


class Source(NamedTuple):
    """A file, and in a workbook the `tab`, which may be one of `several`."""

    file: str
    tab: str = ""
    several: bool = False

    @property
    def name(self) -> str:
        return f"{self.file}[{self.tab}]" if self.several else self.file


def half_of_day(text: str) -> str:
    """`a` or `p`, if the text names one half of the day."""
    halves = {letter.lower() or "ap"[word.lower() != "morning"] for letter, word in _HALF.findall(text)}
    return halves.pop() if len(halves) == 1 else ""


def begins_with_half(text: str) -> bool:
    return bool(_HALF.match(text))


def naming_part(text: str) -> str:
    """Without its dates; empty if nothing is left but words that any count sheet has."""
    while (parts := split_date(text))[0]:
        text = parts[1]
    rest = _COMMON.sub("", text).strip(" -,;:()#")
    known = label(rest)
    return text if re.search(r"\w", rest) and not (known and known.kind) else ""


def junction_of(titles: Sequence[str], source: Source) -> Junction:
    naming, tab = [part for title in titles if (part := naming_part(title))], naming_part(source.tab)
    clues = (*naming, *([" / ".join(naming)] if len(naming) > 1 else []), tab, source.file)
    name = next(filter(_NAMING.search, naming), tab or next(iter(naming), ""))
    return Junction(name or source.file, tuple(filter(None, clues)), named=bool(name))


def date_in(titles: Sequence[str]) -> str:
    """A line that says date comes first, and one about the printing last."""
    ranked = sorted(titles, key=lambda title: (bool(re.search("print|report|export", title, re.I)), "ate" not in title))
    dates = (split_date(title)[0] for title in ranked)
    return next((date for date in dates if not re.fullmatch(r"(\d\d?/\d\d?)?", date)), "")


def class_in(texts: Sequence[str]) -> str:
    """The word for the one class of vehicle that a whole table is about, as in `Trucks` or `Class: Trucks`."""
    labels = (label(re.sub(r"^(vehicle class|class|groups printed)\W+", "", text, flags=re.I)) for text in texts)
    return next((own.kind for own in labels if own and own.kind and not own.turn), "")


def interval_in(titles: Sequence[str]) -> float | None:
    """The length of an interval in seconds, as in `15 Minute Counts`."""
    text = heading(" ".join(titles)).text
    if minutes := re.search(r"(?<![\d:.])([1-9]\d?)[ -]?min", text):
        return 60.0 * int(minutes[1])
    return 3600.0 if re.search(r"/ ?h\b|peak hour|\b1[ -]?h", text) else None


def gives_hourly_rates(titles: Sequence[str]) -> bool:
    return bool(re.search(r"(?<!\d)(?<!\d )veh(icles)? ?/ ?h(r|our)?\b|flow rates?\b", heading(" ".join(titles)).text))


def speaks_of_another_length(text: str) -> bool:
    """Whether a title or a heading suggests that counts without times are not per hour."""
    spoken = heading(text).text
    stretch = re.search(r"\d[ -]?min|/day|\b(2|3|4|12|24)[ -]?h|\d[:.]\d\d ?([ap]m)? ?(-|\u2013|to) ?\d", spoken)
    times = [60 * int(hours) + int(minutes) for hours, minutes in re.findall(r"(\d+)[:.](\d\d)\b(?!\.\d)", spoken)]
    is_an_hour = len(times) == 2 and (times[1] - times[0]) % 720 == 60
    return bool(stretch and not re.search(r"peak hour|/ ?h|\b60[ -]?min", spoken) and not is_an_hour)
