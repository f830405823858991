"""The dates on a count sheet. They only tell days apart, so the order of day and month can stay open."""

from __future__ import annotations

import contextlib
import re
from datetime import date

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_WEEKDAY = r"\b(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?"
_DAY = r"\d{1,2}(?:st|nd|rd|th|\.)?"
_YEAR = r"(?:,?[ -]\d{4}|-\d\d)?(?![\d:])"
_CALENDAR = (
    rf"(?<![\d:.])(?:\d{{1,4}}(?P<mark>[/-])\d\d?(?P=mark)\d{{1,4}}|\d\d?\.\d\d?\.\d{{4}}|\d{{4}}\.\d\d?\.\d\d?"
    rf"|\d\d?\.\d\d?\.\d\d(?= \d)|\d\d?/\d\d?|{_DAY}[ -]?{_MONTH}{_YEAR}|\b{_MONTH} {_DAY}{_YEAR})"
)
_DATE = re.compile(rf"(?:{_WEEKDAY},? )?{_CALENDAR}|{_WEEKDAY}", re.IGNORECASE)
_SERIAL_ZERO = date(1899, 12, 30).toordinal()  # spreadsheets count days from here


def split_date(cell: str) -> tuple[str, str]:
    """The date in a cell, if any, and the rest."""
    if found := _DATE.search(cell):
        return found[0], (cell[: found.start()] + cell[found.end() :]).strip(" ,").removeprefix("T")
    return "", cell


def _readings(text: str) -> dict[str, int]:
    """The day's number under each order of day, month and year that gives a date."""
    text = re.sub(_MONTH, lambda name: f" {_MONTHS.index(name[0][:3]) + 1} ", text.casefold())
    numbers, days = [int(number) for number in re.findall(r"\d+", text)], {}
    if len(numbers) == 1:
        return {"serial": _SERIAL_ZERO + numbers[0]}
    for order in ("dmy", "mdy", "ymd"):
        parts = dict(zip(order, numbers, strict=False))
        with contextlib.suppress(ValueError, KeyError, OverflowError):
            days[order] = date(parts.get("y", 2024) % 100 + 2000, parts["m"], parts["d"]).toordinal()
    return days


def are_days_apart(first: str, second: str, days: int) -> bool:
    """Whether `second` can be that many days after `first`."""
    if first.casefold() == second.casefold():
        return days == 0
    before, after = _readings(first), _readings(second)
    return any(after.get(order) == day + days for order, day in before.items())
