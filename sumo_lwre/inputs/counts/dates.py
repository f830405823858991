"""The dates on a count sheet. The order of day and month stays open for as long as it makes no difference."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Collection
from datetime import date
from functools import lru_cache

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
_LEAP_YEAR = 2024  # puts dates without a year in order; their days of the week are never used
_SERIAL_ZERO = date(1899, 12, 30).toordinal()  # spreadsheets count days from here


@lru_cache(maxsize=4096)
def split_date(cell: str) -> tuple[str, str]:
    """The date in a cell, if any, and the rest."""
    if found := _DATE.search(cell):
        return found[0], (cell[: found.start()] + cell[found.end() :]).strip(" ,").removeprefix("T")
    return "", cell


def readings(text: str) -> dict[str, int]:
    """The day's number under each order of day, month and year that gives a date."""
    text = re.sub(_WEEKDAY, "", text.casefold()).strip(" ,")
    orders: tuple[str, ...] = ("dmy", "mdy", "ymd")
    if re.search(_MONTH, text):
        orders = ("mdy",) if re.match(_MONTH, text) else ("dmy", "ymd")
    text = re.sub(_MONTH, lambda name: f" {_MONTHS.index(name[0][:3]) + 1} ", text)
    numbers, days = [int(number) for number in re.findall(r"\d+", text)], {}
    if len(numbers) == 1:
        if not re.fullmatch(r"(19|20)\d{6}", text):
            return {"serial": _SERIAL_ZERO + numbers[0]} if numbers[0] < 100_000 else {}
        numbers = [int(text[:4]), int(text[4:6]), int(text[6:])]
    for order in orders:
        parts = dict(zip(order, numbers, strict=False))
        with contextlib.suppress(ValueError, KeyError, OverflowError):
            days[order] = date(parts.get("y", _LEAP_YEAR) % 100 + 2000, parts["m"], parts["d"]).toordinal()
    return days


def are_days_apart(first: str, second: str, days: int) -> bool:
    """Whether `second` can be that many days after `first`."""
    if first.casefold() == second.casefold():
        return days == 0
    before, after = readings(first), readings(second)
    return any(after.get(order) == day + days for order, day in before.items())


def calendar(texts: Collection[str]) -> dict[str, tuple[int, ...]]:
    """The numbers of the days that each date may be, under the orders that fit them all and keep them closest."""
    read = {text: readings(text) for text in texts}
    open_ones = [own for own in read.values() if len(own) > 1]
    orders = [order for order in ("dmy", "mdy", "ymd") if all(order in own for own in open_ones)]
    # A date such as 25/3/2025 settles the order for all that are written like it.
    settled = {order for own in read.values() if len(own) == 1 for order in own} & {"dmy", "mdy"}
    orders = [order for order in orders if order in settled] or orders

    def spread(order: str) -> int:
        days = [own[order] for own in open_ones]
        return max(days, default=0) - min(days, default=0)

    likely = [order for order in orders if spread(order) == min(map(spread, orders))]
    return {
        text: tuple(dict.fromkeys([own[order] for order in likely if order in own] or own.values()))
        for text, own in read.items()
    }


def has_year(text: str) -> bool:
    numbers = re.findall(r"\d+", text)
    return len(numbers) + bool(re.search(_MONTH, text, re.IGNORECASE)) != 2


def settled(text: str, year: str, order: str) -> str:
    """Return the date with the `year` and the `order` of day and month that the user gave, where it lacks them."""
    if year and not has_year(text):
        text = f"{text}/{year}" if "/" in text else f"{text} {year}"
    days = readings(text)
    return date.fromordinal(days[order]).isoformat() if order in days and len(days) > 1 else text


def weekday_in(text: str) -> int | None:
    """Monday is 0."""
    found = re.search(_WEEKDAY, text, re.IGNORECASE)
    return ("mon", "tue", "wed", "thu", "fri", "sat", "sun").index(found[0][:3].lower()) if found else None
