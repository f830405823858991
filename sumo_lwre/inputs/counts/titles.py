"""What the lines above a table or between its rows, its tab and its file's name say of the counts.

Only a label changes a reading: a phrase that says just that, such as `PM peak` or `15 minute counts`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sumo_lwre.inputs.counts.cells import heading
from sumo_lwre.inputs.counts.count import Junction
from sumo_lwre.inputs.counts.dates import split_date
from sumo_lwre.inputs.counts.grids import Tab
from sumo_lwre.inputs.counts.labels import Label, approach_in, label, plain, street_in

_REMARK = re.compile(
    r"\W*(weather|notes?|comments?|remarks?|conditions?|incidents?|observ\w+|print\w*|export\w*|generated|prepared"
    r"|created|checked|(counted|surveyed) by|report date|page \d)\b",
    re.IGNORECASE,
)
_PLACE_KEY = r"(intersection|junction|location|signal|site|node|int|study)( ?(id|name|no|number|code))?"
_KEY = re.compile(
    rf"{_PLACE_KEY}|((count|start|end|survey|study) )?(date|time)|day|(project|job|file|page|station)( \w+)?"
    r"|city|county|client|weather|year|latitude|longitude|interval( length)?"
)
_TIME = r"\d{1,2}[:.]\d\d(?::\d\d)?(?: ?[ap]\.?m\b\.?)?|\b\d{1,2} ?[ap]\.?m\b\.?|\b\d{4} ?- ?\d{4}\b"
_LENGTH = r"\b\d+[ -]?(?:min(?:ute)?s?|h(?:ou)?rs?|h)\b"
_PERIODS = {"am": "a", "morning": "a", "pm": "p", "afternoon": "p", "evening": "p"}
_PERIODS |= dict.fromkeys(("midday", "mid", "md", "noon", "night", "off", "inter", "lunch"), "")
_COMMON = re.compile(
    rf"{'|'.join(_PERIODS)}|(sheet|table|tab|page)\d*|peaks?|hours?|hr|hourly|periods?|intervals?|counts?|counted|data"
    r"|turn(ing|s)?|movements?|tmcs?|veh(icles?)?|volumes?|traffic|date|day|weekday|start|end|time|totals?|all|from|to"
    r"|of|for|the|in|by|per|h|vph|continued|analysis|begins|at|entire|summary|survey|study|report|results?|raw|full"
    r"|flows?|(flow)?rates?|diagram|chart|graph|rolling|moving|ending|beginning|starting|are|values|units?|detail(s|ed)?"
    r"|manual|classified|breakdown|class|intersection|quarter|half|combined|motor|with|and|pcus?"
)
_ON_FOOT = re.compile(r"cross(ings?)?|walks?|on|legs?|not|assigned")
_MEASURE = re.compile(r"%|percent\w*|shares?|proportions?|speeds?|delays?|queues?|factors?|phf|pc[ue]s?|cumulative")
_CROSSING = re.compile(r"[&@]|[^\W\d]{2} ?/ ?\w*[^\W\d]{2}|\b[A-Z0-9]\S* (?:and|at|AND|AT) [A-Z0-9](?!\d?[:.]\d)")
_NAMED = re.compile(rf"\W*{_PLACE_KEY}\b\W*\w", re.IGNORECASE)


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


def joined(cells: Iterable[str]) -> str:
    """Return a row as one line of text, in which bars divide the cells. A key stays with its value."""
    filled = [" ".join(cell.split()) for cell in cells if cell]
    keyed = (f"{cell.rstrip(':')}:" if is_key(cell) else f"{cell} |" for cell in filled[:-1])
    return " ".join([*keyed, *filled[-1:]])


def is_key(cell: str) -> bool:
    """Tell whether the cell names a fact about the survey, whose value stands beside it."""
    return cell.endswith(":") or bool(_KEY.fullmatch(plain(cell)))


def is_remark(text: str) -> bool:
    return bool(_REMARK.match(text))


def _without_dates(text: str) -> str:
    while (parts := split_date(text))[0]:
        text = parts[1]
    return text


def _words(text: str) -> list[str]:
    """Return the words of a text, without its dates, times and lengths of time."""
    text = re.sub(
        rf"{_TIME}|{_LENGTH}|\b(sheet|table|tab|page) ?\d+( of \d+)?|\d+ of \d+", " ", text, flags=re.IGNORECASE
    )
    return plain(re.sub(r"\b([ap])\.m\b", r"\1m", _without_dates(text), flags=re.IGNORECASE)).split()


def is_label(text: str) -> bool:
    """Tell whether a text has only words that any count sheet may have."""
    return all(_COMMON.fullmatch(word) for word in _words(text))


def _phrases(texts: Iterable[str]) -> Iterator[str]:
    """Yield the parts of the texts that are no remarks, as their cells and punctuation divide them."""
    for cell in (cell for text in texts if not is_remark(text) for cell in text.split(" | ")):
        if is_remark(cell):
            continue
        for phrase in re.split(r"[,;()\[\]]|(?<![\dMm]) [-\u2013] | [-\u2013] (?!\d)|(?<!\d):|:(?!\d)", cell):
            # The name of a junction may run on into its period, as in "Oak St & Elm St PM Peak".
            period = re.search(r"(?<=[A-Z])\w*\.? ([AP]M\b.*)", phrase) if _CROSSING.search(phrase) else None
            yield (period[1] if period else phrase).strip()


def said_by(texts: Sequence[str]) -> Said:
    phrases = [phrase for phrase in _phrases(texts) if phrase]
    labels = [phrase for phrase in phrases if is_label(phrase)]
    halves = {_PERIODS[word] for phrase in labels for word in _words(phrase) if word in _PERIODS}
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
    subjects = {own for phrase in _phrases(texts) if (own := _subject_of(phrase)) is not None}
    approaches = {own.approach for own in subjects} - {""}
    classes = {own._replace(approach="") for own in subjects if not own.approach or own.kind}
    is_mixed = len(classes - {Label()}) > 1 or (len(classes) > 1 and any(own.other for own in classes))
    found = Label() if is_mixed else max(classes, default=Label())
    return found._replace(approach=approaches.pop() if len(approaches) == 1 else "") if subjects else None


def _subject_of(phrase: str) -> Label | None:
    words = _words(phrase)
    telling = [word for word in words if not _COMMON.fullmatch(word)]
    if not telling:
        return Label() if {"vehicles", "vehicle", "combined"} & set(words) else None
    own = label(" ".join(telling)) if len("".join(telling)) > 1 else None
    if own and own.other:
        return Label(other=own.other) if all(label(word) or _ON_FOOT.fullmatch(word) for word in telling) else None
    if own and not own.turn and (own.kind or own.approach.endswith("B")):
        return Label(own.approach, kind=own.kind)
    street = street_in(phrase) if approach_in(phrase).endswith("B") else ""
    return Label(approach_in(phrase)) if street.istitle() and not _CROSSING.search(street) else None


def measure_in(text: str) -> str:
    """Return the word for what a table holds in place of vehicles, if the whole line says just that."""
    words = [word for word in plain(text).split() if not _COMMON.fullmatch(word) or word.startswith("pcu")]
    measures = [word for word in words if _MEASURE.fullmatch(word)]
    others = [word for word in words if word not in measures and not label(word)]
    return measures[0] if measures and not others else ""


def start_in(texts: Sequence[str]) -> list[str]:
    """Return the times with AM or PM in labels such as `Start time: 4:00 PM`."""
    labels = (phrase for phrase in _phrases(texts) if is_label(phrase))
    return [time for phrase in labels for time in re.findall(r"\d\d?:\d\d(?::00)? ?[AaPp][Mm]", phrase)]


def date_in(texts: Sequence[str]) -> str:
    """Return the date of the survey. A line that says `date` comes first."""
    cells = [cell for text in texts if not is_remark(text) for cell in text.split(" | ") if not is_remark(cell)]
    dates = [split_date(cell)[0] for cell in sorted(cells, key=lambda cell: "date" not in cell.casefold())]
    dates = [date for date in dates if not re.fullmatch(r"(\d\d?/\d\d?)?", date)]
    return next((date for date in dates if re.search(r"\d", date)), dates[0] if dates else "")


def names_junction(text: str) -> bool:
    """Tell whether a text plainly names a junction, by a key such as `Site` or by two streets."""
    return bool(_naming_part(text) and (_NAMED.match(text) or _CROSSING.search(text)))


def could_be_name(text: str) -> bool:
    """Tell whether a text is written as a name or an id is, and not as a sentence."""
    words = _naming_part(text).split()
    return 0 < len(words) <= 4 and (len(words) == 1 or not any(word.islower() for word in words))


def _naming_part(text: str) -> str:
    """Return the text without its dates, or nothing if it is a label or a remark."""
    telling = " ".join(word for word in _words(text) if not _COMMON.fullmatch(word))
    if not telling or is_remark(text) or measure_in(text) or _subject_of(text):
        return text if _NAMED.match(text) and len(plain(text).split()[-1]) == 1 else ""
    return _without_dates(text).replace(" | ", " ").strip(" |")


def junction_of(titles: Sequence[str], streets: Iterable[str], tab: Tab) -> Junction:
    """Name the junction after a title that plainly names one, else the tab, the headings' streets or any title."""
    naming = [part for title in titles if (part := _naming_part(title))]
    crossing = " / ".join(dict.fromkeys(streets))
    of_tab = _naming_part(tab.title)
    plainly = sorted(
        filter(names_junction, naming), key=lambda text: not (_NAMED.match(text) and _CROSSING.search(text))
    )
    name = next(filter(None, (*plainly, of_tab, crossing, *naming)), "")
    together = " / ".join(filter(None, (*naming, crossing)))
    clues = dict.fromkeys(filter(None, (*naming, crossing, together, of_tab, tab.file)))
    return Junction(name or tab.file, tuple(clues), named=bool(name))


def speaks_of_another_length(text: str) -> bool:
    """Tell whether a title or a heading suggests that counts without times are not per hour."""
    spoken = heading(text).text
    stretch = re.search(r"\d[ -]?min|/day|\b(2|3|4|12|24)[ -]?h|\d[:.]\d\d ?([ap]m)? ?(-|\u2013|to) ?\d", spoken)
    times = [60 * int(hours) + int(minutes) for hours, minutes in re.findall(r"(\d+)[:.](\d\d)\b(?!\.\d)", spoken)]
    is_an_hour = len(times) == 2 and (times[1] - times[0]) % 720 == 60
    return bool(stretch and not re.search(r"peak hour|/ ?h|\b60[ -]?min", spoken) and not is_an_hour)
