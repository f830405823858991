"""What the lines above a table or between its rows, its tab and its file's name say of the counts.

Only a label changes a reading: a phrase that says just that, such as `PM peak` or `15 minute counts`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from sumo_lwre.inputs.counts.cells import heading
from sumo_lwre.inputs.counts.count import Junction, Span
from sumo_lwre.inputs.counts.dates import split_date
from sumo_lwre.inputs.counts.grids import Tab
from sumo_lwre.inputs.counts.labels import Label, label, plain
from sumo_lwre.inputs.counts.phrases import (
    COMMON_WORD,
    KEYED_PLACE,
    PERIODS,
    TWO_STREETS,
    is_label,
    is_remark,
    phrases_in,
    subject_of,
    without_dates,
    words_in,
)
from sumo_lwre.inputs.counts.times import HOUR, Interval, read_moment, seconds_of, span_of
from sumo_lwre.model.errors import InputError

_END = r"\d\d?(?::[0-5]\d)?(?: ?[ap]m)?"
_MEASURE = re.compile(
    r"%|percent\w*|shares?|proportions?|speeds?|delays?|queues?|factors?|phf|pc[ue]s?|cumulative"
    r"|hundreds|thousands|vphpl"
)
_FACT = re.compile(r"[^:|]+(:| \|) (yes|no|none|n/a|[\d.]+ ?%?)(?= \||$)", re.IGNORECASE)
_FIRM = re.compile(r"\b(engineer\w*|associates|consult\w+|partners|services|inc|llc|ltd|pty|gmbh)\b", re.IGNORECASE)


class Said(NamedTuple):
    """What some lines say by their labels.

    `half` is `a` or `p`, empty for another period of the day, and None if they name no period. `of` is the class or
    approach that all rows below are about. `length` is that of an interval, in seconds.
    """

    half: str | None = None
    of: Label | None = None
    length: float | None = None
    per_hour: bool = False
    rolling: bool = False
    ending: bool = False
    summary: bool = False


def tab_labels(tab: Tab) -> list[str]:
    """Return the tab's name, and its AM or PM apart, since a name is too short for punctuation or for a remark."""
    return [tab.title, *(word for word in plain(tab.title).split() if word in ("am", "pm"))]


def speaks_of_pm(texts: Sequence[str]) -> str:
    """Return the first text that is no remark and has PM but not AM, whether or not it is a label."""
    spoken = (text for text in texts if not is_remark(text))
    return next((text for text in spoken if set(re.findall(r"(?<![A-Z])[AP]M(?![A-Z])", text)) == {"PM"}), "")


def said_by(texts: Sequence[str]) -> Said:
    phrases = list(phrases_in(texts))
    labels = [phrase for phrase in phrases if is_label(phrase)]
    halves = {PERIODS[word] for phrase in labels for word in words_in(phrase) if word in PERIODS}
    spoken = " | ".join(heading(phrase).text for phrase in labels)
    return Said(
        half=None if not halves else halves.pop() if len(halves) == 1 else "",
        of=_subject(texts),
        length=length_in([phrase for phrase in labels if "peak" not in phrase.casefold()]),
        per_hour=bool(re.search(r"(?<!\d)(?<!\d )veh(icles)? ?/ ?h(r|our)?\b|flow ?rates?\b", spoken)),
        rolling=bool(re.search(r"rolling|moving", spoken)),
        ending=bool(re.search(r"(min\w*|interval|period|time|hour)s? ending", spoken)),
        summary=any(re.search(r"peak|summary|hourly|rolling|hour totals", phrase, re.IGNORECASE) for phrase in labels)
        or any(re.match(r"peak h(ou)?r|summary", phrase, re.IGNORECASE) for phrase in phrases),
    )


def length_in(labels: Sequence[str]) -> float | None:
    """Return the length of an interval in seconds, as in `15 Minute Counts`."""
    text = " | ".join(heading(own).text for own in labels)
    if minutes := re.search(r"(?<![\d:.])([1-9]\d?)[ -]?min", text):
        return 60.0 * int(minutes[1])
    return 3600.0 if re.search(r"(?<!veh)/ ?h\b|\bhour (ending|beginning|starting)", text) else None


def _subject(texts: Sequence[str]) -> Label | None:
    """Return the one class or approach that the texts name, as in `Trucks`, `Class: Trucks` or `Northbound`."""
    texts = [_FACT.sub("", text) for text in texts if not is_remark(text)]  # such as "Heavy vehicles: 3%"
    subjects = {own for phrase in phrases_in(texts) if (own := subject_of(phrase)) is not None}
    approaches = {own.approach for own in subjects} - {""}
    classes = {own._replace(approach="") for own in subjects if not own.approach or own.kind or own.turn}
    is_mixed = len(classes - {Label()}) > 1 or (len(classes) > 1 and any(own.other for own in classes))
    found = Label() if is_mixed else max(classes, default=Label())
    return found._replace(approach=approaches.pop() if len(approaches) == 1 else "") if subjects else None


def measure_in(text: str) -> str:
    """Return the word for what a table holds in place of vehicles, if the whole line says just that."""
    spelt = re.sub(r"\b(per|h|hr) (lane|ln)\b", "vphpl", plain(text))
    words = [word for word in spelt.split() if not COMMON_WORD.fullmatch(word) or word.startswith("pcu")]
    measures = [word for word in words if _MEASURE.fullmatch(word)]
    others = [word for word in words if word not in measures and not label(word)]
    return measures[0] if measures and not others else ""


def starts_in(texts: Sequence[str]) -> Iterator[float]:
    """Yield, in seconds, the times with AM or PM in labels such as `Start time: 4:00 PM` or `4-6 PM`."""
    for phrase in filter(is_label, phrases_in(texts)):
        if re.search(r"\d ?[ap]m", phrase, re.IGNORECASE) and (span := span_in(phrase)):
            yield span[0]
        else:
            times = re.findall(r"\b(?:1[0-2]|0?\d):[0-5]\d(?::00)? ?[AaPp][Mm]", phrase)
            yield from (seconds_of(read_moment(time, "", "")) for time in times)


def date_in(texts: Sequence[str]) -> str:
    """Return the date of the survey. A line that says `date` comes first."""
    cells = [cell for text in texts if not is_remark(text) for cell in text.split(" | ") if not is_remark(cell)]
    dates = [split_date(cell)[0] for cell in sorted(cells, key=lambda cell: "date" not in cell.casefold())]
    dates = [date for date in dates if not re.fullmatch(r"(\d\d?/\d\d?)?", date)]
    return next((date for date in dates if re.search(r"\d", date)), dates[0] if dates else "")


def names_junction(text: str) -> bool:
    """Tell whether a text plainly names a junction, by a key such as `Site` or by two streets."""
    return bool(
        _naming_part(text) and (KEYED_PLACE.match(text) or (TWO_STREETS.search(text) and not _FIRM.search(text)))
    )


def could_be_name(text: str) -> bool:
    """Tell whether a text is written as a name or an id is, and not as a sentence."""
    words = [] if re.match(r"(street|road)( name)?:", text, re.IGNORECASE) else _naming_part(text).split()
    return 0 < len(words) <= 4 and (len(words) == 1 or not any(word.islower() for word in words))


def _naming_part(text: str) -> str:
    """Return the text without its dates, or nothing if it is a label or a remark."""
    telling = " ".join(word for word in words_in(text) if not COMMON_WORD.fullmatch(word))
    is_about_classes = plain(text).startswith("groups printed") or subject_of(text)
    if not telling or is_remark(text) or measure_in(text) or is_about_classes:
        return text if KEYED_PLACE.match(text) and len(plain(text).split()[-1]) == 1 else ""
    return without_dates(text).replace(" | ", " ").strip(" |")


def junction_of(titles: Sequence[str], streets: Iterable[str], tab: Tab) -> Junction:
    """Name the junction after a title that plainly names one, else the tab, the headings' streets or any title."""
    naming = [part for title in titles if (part := _naming_part(title))]
    crossing = " / ".join(dict.fromkeys(streets))
    of_tab = _naming_part(re.sub(r"[ _-]*(?<![A-Za-z])[AP]M(?![A-Za-z])", "", tab.title, flags=re.IGNORECASE))
    plainly = sorted(
        filter(names_junction, naming), key=lambda text: not (KEYED_PLACE.match(text) and TWO_STREETS.search(text))
    )
    name = next(filter(None, (*plainly, of_tab, crossing, *naming)), "")
    together = " / ".join(filter(None, (*naming, crossing)))
    clues = dict.fromkeys(filter(None, (*naming, crossing, together, of_tab, tab.file)))
    return Junction(name or tab.file, tuple(clues), named=bool(name))


def span_in(text: str) -> Span | None:
    """Return the one stretch of time that a text gives, as in `Peak hour 4:45 - 5:45 PM`, in seconds."""
    ranges = re.findall(rf"(?<![\d:/-])({_END}) ?(?:-+|\u2013|to) ?({_END})(?![\d/-])", text.casefold())
    ranges = [ends for ends in ranges if re.search("[:m]", "".join(ends))]
    if len(ranges) != 1:
        return None
    try:
        first, last = (read_moment(end if re.search("[:m]", end) else f"{end}:00", "", "") for end in ranges[0])
        half = "" if first.half or last.half or not first.is_open else said_by([text]).half or ""
        return span_of(Interval("", replace(first, half=first.half or half), last))
    except (ValueError, InputError):
        return None


def speaks_of_another_length(text: str) -> bool:
    """Tell whether a title or a heading suggests that counts without times are not per hour."""
    spoken = heading(text).text
    if span := span_in(text):
        return span[1] - span[0] != HOUR and not re.search(r"peak hour|/ ?h", spoken)
    stretch = re.search(r"\d[ -]?min|/day|\b(2|3|4|12|24)[ -]?h|\d[:.]\d\d ?([ap]m)? ?(-|\u2013|to) ?\d", spoken)
    times = [60 * int(hours) + int(minutes) for hours, minutes in re.findall(r"(\d+)[:.](\d\d)\b(?!\.\d)", spoken)]
    is_an_hour = len(times) == 2 and (times[1] - times[0]) % 720 == 60
    return bool(stretch and not re.search(r"peak hour|/ ?h|\b60[ -]?min", spoken) and not is_an_hour)
