"""The intervals of a count sheet. A lone `700` may mean many things, so the sheet's times are read together."""

from __future__ import annotations

import contextlib
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from sumo_lwre.inputs.counts.cells import DAY, cell_number
from sumo_lwre.inputs.counts.count import Span
from sumo_lwre.inputs.counts.dates import are_days_apart, split_date
from sumo_lwre.inputs.faults import Faults, quoted
from sumo_lwre.inputs.values import parse_duration, parse_number, parse_time
from sumo_lwre.model.errors import InputError

HOUR, HALF_DAY = 3600.0, DAY / 2
_USUAL_MINUTES = (5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 720, 1440)  # in which traffic is counted
_PLAIN = re.compile(r"[+-]?[\d.,' ]*\d\.?(e[+-]?\d+)?")
_CLOCK = re.compile(r"(\d{1,3}) ?[:h] ?([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?)|m(?:in)?)?(?:z|[+-]\d\d:?\d\d| utc)?")
_DIGITS = re.compile(r"(\d\d?)\.([0-5]\d)\.([0-5]\d)|(\d\d)([0-5]\d)([0-5]\d)")


@dataclass(frozen=True)
class Moment:
    """A cell under begin or end. `seconds` is unknown for a plain number.

    `half` is `a` or `p` on a twelve-hour clock, `24` for a time that is no clock's, and otherwise empty.
    """

    text: str
    seconds: float | None = None
    half: str = ""
    date: str = ""
    notation: str = ""

    @property
    def is_open(self) -> bool:
        """Whether a twelve-hour clock shows this twice a day."""
        return not self.half and self.seconds is not None and HOUR <= self.seconds < 13 * HOUR


@dataclass(frozen=True)
class Interval:
    place: str
    begin: Moment
    end: Moment


@lru_cache(maxsize=4096)
def read_moment(cell: str, notation: str, date: str) -> Moment:
    """All that the cell says by itself. `date` holds where it has none of its own."""
    own_date, text = split_date(unicodedata.normalize("NFKC", cell))
    text = re.sub(r"^(12(:00)? )?midnight$", "12am", re.sub(r"^(12(:00)? )?noon$", "12pm", text.casefold()))
    marked = re.fullmatch(r"(.*\d) ?([ap])\.? ?(?:m\.?)?", text)
    text, seconds = marked[1] if marked else re.sub(r"(?<=\d) ?(uhr|o'clock)$", "", text), None
    if military := re.fullmatch(r"(\d{4}|\d\d?[:.][0-5]\d) ?(?:h|hrs?|hours)", text):
        text, notation = military[1], notation or ("" if "." in military[1] else "clock times")
    try:
        if own_date and not text:
            seconds = 0.0
        elif clock := _CLOCK.fullmatch(text):
            seconds = HOUR * int(clock[1]) + 60 * int(clock[2]) + float((clock[3] or "0").replace(",", "."))
            seconds /= 60 if notation == "minutes:seconds" and not clock[3] else 1
        elif marked or own_date or (text.count(".") == 2 and _DIGITS.fullmatch(text)):
            seconds = _clock(text)
        elif not _PLAIN.fullmatch(text):
            seconds = parse_time(text) if ":" in text else parse_duration(text)
        if marked and seconds is not None and seconds >= 13 * HOUR and marked[2] == "a":
            raise ValueError(cell)
    except ValueError:
        raise ValueError(f"{quoted(cell)} is not a time (such as 7:00, 7:00 PM, 0700 or seconds)") from None
    return Moment(text, seconds, marked[2] if marked else "", own_date or date, notation)


def _clock(text: str) -> float:
    """`7`, `715`, `0715`, `071500` or `7.15`. A spreadsheet shows 7.30 as `7.3`."""
    if digits := _DIGITS.fullmatch(text):
        return parse_time(":".join(filter(None, digits.groups())))
    if clock := re.fullmatch(r"(\d\d?)(?:[.,]([0-5]\d?))?", text):
        hours, minutes = int(clock[1]), int((clock[2] or "").ljust(2, "0"))
        return _within_day(hours, minutes)
    return _hhmm(text)


def _hhmm(text: str) -> float:
    if not re.fullmatch(r"\d{1,4}(\.0+)?", text):
        raise ValueError(text)
    return _within_day(*divmod(int(float(text)), 100))


def _within_day(hours: int, minutes: int) -> float:
    if minutes >= 60 or hours * 60 + minutes > 1440:
        raise ValueError(f"{hours}:{minutes} is not a time of day")
    return HOUR * hours + 60 * minutes


def _rounded(text: str, unit: float) -> float:
    """Seconds from hours or days that were cut to a few digits: `7.33` hours are 7:20."""
    seconds, decimals = parse_number(text.replace(",", ".")) * unit, len(re.sub(r"^[^.,]*.?", "", text))
    slack = unit * 10.0**-decimals
    near = (step * round(seconds / step) for step in (300.0, 60.0))
    return next((time for time in near if abs(time - seconds) <= slack < 90), round(seconds))


_READINGS: dict[str, Callable[[str], float]] = {
    "seconds": cell_number,
    "clock times": _clock,
    "clock times without a colon": _hhmm,
    "minutes": lambda text: 60 * cell_number(text),
    "hours": lambda text: _rounded(text, HOUR),
    "days": lambda text: _rounded(text, DAY),
}
_DECLARED = {
    "clock times": ("clock times without a colon", "clock times", "days"),
    "hours": ("hours", "clock times without a colon", "clock times"),  # "7.15 h" and "0715 hrs" are common
}


def _read_as(interval: Interval, name: str) -> Interval:
    def read(moment: Moment) -> Moment:
        if moment.seconds is not None:
            return moment
        seconds = _READINGS[name](moment.text)
        if name == "days" and seconds > 30_000 * DAY and (interval.begin.text + interval.end.text).strip("0123456789"):
            # A spreadsheet's number for a date and time.
            return replace(moment, seconds=seconds % DAY, date=f"{seconds // DAY:.0f}")
        if name != "seconds" and not moment.notation and seconds > DAY:
            raise ValueError(moment.text)
        return replace(moment, seconds=seconds, half=moment.half if name.startswith("clock") else "24")

    return Interval(interval.place, read(interval.begin), read(interval.end))


def _is_usual(spans: Sequence[Span], name: str) -> bool:
    """Whether anyone would count in these intervals. Minutes must also lie on the intervals' own grid."""
    if name == "seconds":
        return all(begin % 60 == end % 60 == 0 and end > begin for begin, end in spans)
    minutes = [(begin / 60, (end - begin) / 60) for begin, end in spans]
    return all(
        length in _USUAL_MINUTES and begin % (min(length, 15) if name == "minutes" else 5) == 0
        for begin, length in minutes
    )


def plain_numbers(
    intervals: Sequence[Interval], faults: Faults, spans_of: Callable[[Sequence[Interval]], list[Span]]
) -> Sequence[Interval]:
    """Give plain numbers the one reading that their heading, their zeros or the intervals' lengths leave."""
    unread = [i for i in intervals if i.begin.seconds is None or i.end.seconds is None]
    plain = [moment for i in unread for moment in (i.begin, i.end) if moment.seconds is None]
    if not plain:
        return intervals
    first, declared = unread[0], {moment.notation for moment in plain} - {""}
    said = (
        f"{first.place}: times such as {' to '.join(dict.fromkeys(quoted(m.text) for m in (first.begin, first.end)))}"
    )
    advice = "write them as H:M, or say which with --read-as times=clock, or seconds, minutes, hours or days"
    if len(declared) > 1 or declared - _READINGS.keys():
        raise InputError(f"{said} are given in {' and '.join(sorted(declared))}; {advice}")
    names = _DECLARED.get(min(declared), tuple(declared)) if declared else tuple(_READINGS)
    readings: dict[str, list[Span]] = {}
    for name in names:
        with contextlib.suppress(ValueError, InputError, OverflowError):
            readings[name] = spans_of([_read_as(interval, name) for interval in unread])
    chosen = _likely(readings, [moment.text for moment in plain], declared=bool(declared))
    if not chosen and len(names) == 1:
        chosen = list(names)
    if len(chosen) != 1:
        raise InputError(f"{said} {'may be ' + ' or '.join(chosen) if chosen else 'fit no one notation'}; {advice}")
    if not declared and (chosen != ["seconds"] or max(end for _, end in readings["seconds"]) <= 2400):
        faults.note(f"{said} are read as {chosen[0].replace('days', 'fractions of a day')}")
    read = []
    for interval in intervals:
        try:
            read.append(_read_as(interval, chosen[0]))
        except (ValueError, OverflowError) as error:
            raise InputError(f"{interval.place}: {error}") from None
    return read


def _likely(readings: dict[str, list[Span]], texts: Sequence[str], *, declared: bool) -> list[str]:
    """The readings that can be meant, from the strongest evidence to the weakest."""
    clocks: list[str] = [name for name in ("clock times without a colon", "clock times") if name in readings]
    usual = {name: spans for name, spans in readings.items() if _is_usual(spans, name)}
    padded = any(re.fullmatch(r"0\d{3}|0\d{5}|0\d[.,]\d\d", text) for text in texts)
    if clocks and padded and (clocks[0] in usual or "hours" not in usual):
        return clocks[:1]
    seconds = readings.get("seconds", [])
    long_enough = bool(seconds) and max(end - begin for begin, end in seconds) >= 60
    whole_day = len(set(seconds)) == 24 and max(seconds) == (2300, 2400)
    steps = {name: {end - begin for begin, end in spans} for name, spans in readings.items()}
    even_clock = bool(clocks) and clocks[0] in usual and len(steps[clocks[0]]) == 1 < len(steps.get("seconds", ()))
    if long_enough and min(seconds)[0] == 0 and not (whole_day or even_clock):
        return ["seconds"]  # a simulation's own time
    if usual and declared:
        return list(usual)[:1]
    if "clock times without a colon" in usual and _is_usual(usual["clock times without a colon"], "minutes"):
        usual.pop("minutes", None)  # 900 to 915 is a quarter past nine, not past three
    if distinct := {tuple(spans): name for name, spans in reversed(usual.items())}:
        return list(distinct.values())[::-1]
    if declared:
        return list(readings)[:1]
    if "days" in readings and any(re.fullmatch(r"(0|\d{5})[.,]\d{4,}", text) for text in texts) and not long_enough:
        return ["days"]
    if clocks and not long_enough and max(steps[clocks[0]]) <= 900 and min(steps[clocks[0]]) >= 60:
        return clocks[:1] if min(readings[clocks[0]])[0] >= HOUR else []
    return ["seconds"] if long_enough or (seconds and max(seconds)[1] > 2400) else []


def seconds_of(moment: Moment) -> float:
    seconds = moment.seconds or 0.0
    if moment.half in ("a", "p") and seconds < 13 * HOUR:
        return seconds % HALF_DAY + HALF_DAY * (moment.half == "p")
    return seconds


def span_of(interval: Interval) -> Span:
    """Seconds from the midnight before the begin. An end without AM or PM is the nearest that fits the other."""
    first, last = interval.begin, interval.end
    begin, end = seconds_of(first), seconds_of(last)
    twelve_hours = {first.half, last.half} & {"a", "p"}
    if twelve_hours and first.is_open:
        begin = (end - ((end - begin) % HALF_DAY or HALF_DAY)) % DAY
    elif twelve_hours and last.is_open:
        end = begin + ((end - begin) % HALF_DAY or HALF_DAY)
    if first.date and last.date and not are_days_apart(first.date, last.date, 0):
        if not are_days_apart(first.date, last.date, 1) or end > begin:
            raise InputError(f"{interval.place}: runs from {quoted(first.date)} to {quoted(last.date)}; give one day")
        return begin, end + DAY
    by_clock = last.half != "24" or (end == 0 and begin >= 20 * HOUR)
    if by_clock and end <= begin < DAY and (end == 0 or (begin >= 13 * HOUR and end + DAY - begin < HALF_DAY)):
        end += DAY
    if end <= begin:
        hint = "; on a twelve-hour clock, write AM and PM" if first.is_open and last.is_open else ""
        ends = f"{quoted(first.text)} to {quoted(last.text)}"
        raise InputError(f"{interval.place}: the interval from {ends} must end after it begins{hint}")
    if ":" in last.text and begin % 300 == 0 and end - begin > 200 and end % 300 in (240, 299):  # as in 7:00 to 7:14
        end += 300 - end % 300
    return begin, end


def _with_halves(intervals: Sequence[Interval]) -> list[Interval]:
    """Where only some rows say AM or PM, the others take it from the intervals that they adjoin."""
    marked = {n for n, i in enumerate(intervals) if {i.begin.half, i.end.half} & {"a", "p"}}
    unsure = [n for n, i in enumerate(intervals) if i.begin.is_open and i.end.is_open and i.begin.text[:1] != "0"]
    settled = list(intervals)
    if not (marked and unsure):
        return settled
    known = {time % DAY for n in marked for time in span_of(intervals[n])}
    unsure.sort(key=lambda n: seconds_of(intervals[n].begin) % HALF_DAY)
    for n in (*unsure, *unsure[::-1]) * 2:
        options = [replace(intervals[n], begin=replace(intervals[n].begin, half=half)) for half in "ap"]
        fitting = [option for option in options if known & {time % DAY for time in span_of(option)}]
        if settled[n].begin.is_open and len(fitting) == 1:
            settled[n] = fitting[0]
            known |= {time % DAY for time in span_of(settled[n])}
    if left := [settled[n] for n in unsure if settled[n].begin.is_open]:
        raise InputError(f"{left[0].place}: {quoted(left[0].begin.text)} may be AM or PM, which other rows say; add it")
    return settled


def _through_midnight(spans: list[Span], *, dated: bool) -> list[Span]:
    """If the rows run on through midnight, those after it belong to the next day."""
    ends = set[float]()
    for begin, end in spans:
        if begin + DAY in ends:
            break
        ends.add(end)
    else:
        return spans
    if max(spans)[0] >= DAY:
        return spans
    gap, start = max((after[0] - before[1], after[0]) for before, after in pairwise(sorted(set(spans))))
    if gap <= 0:  # round the clock
        start = spans[0][0] if dated else 0.0
    return [(begin + DAY, end + DAY) if begin < start else (begin, end) for begin, end in spans]


def read_spans(intervals: Sequence[Interval], faults: Faults) -> list[tuple[Span, str]]:
    """Each interval in seconds, with its date, once plain numbers are read. There are none if any has a fault."""
    before, spans = len(faults.lines), []
    intervals = _with_halves(intervals)
    for interval in intervals:
        with faults.collecting():
            spans.append(span_of(interval))
    if len(faults.lines) > before:
        return []
    return by_day(spans, [interval.begin.date for interval in intervals])


def by_day(spans: list[Span], dates: Sequence[str]) -> list[tuple[Span, str]]:
    """Each interval with the date on which its day of counting began."""
    order = list(dict.fromkeys(dates))
    one_round = len(order) > 1 and len(set(zip(spans, dates, strict=True))) == len(set(spans))
    before = dict(zip(order[1:], order, strict=False))
    moved = _through_midnight(spans, dated=one_round)
    return [
        (new, before.get(date, date) if new != old else date)
        for old, new, date in zip(spans, moved, dates, strict=True)
    ]
