"""The entries of --read-as, with which a user settles what a count sheet leaves open."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from sumo_lwre.inputs.counts.grids import Tab, column_index
from sumo_lwre.inputs.faults import quoted, some
from sumo_lwre.model.errors import InputError

ReadAs = str | Iterable[str] | Mapping[str, object]

_CHOICES = {
    "times": "seconds|minutes|hours|days|clock",
    "half": "am|pm",
    "stamp": "start|end",
    "unit": "vehicles|veh/h",
    "order": "dmy|mdy",
    "compass": "arm|travel",
    "decimal": "point|comma",
    "blanks": "zero|missing",
    "classes": "within|apart",
    "totals": "ignore",
}
_FORMS = {"year": (r"20\d\d", "a year such as 2025"), "interval": (r"[1-9]\d* ?(s|min|h)", "a length such as 15min")}
_SHARES = re.compile(r"\d+(:\d+)+")
_CELL = re.compile(r"([A-Z]{1,2})([1-9]\d*)")
_RANGE = re.compile(r"([A-Z]{0,2})(\d*)(?::([A-Z]{0,2})(\d*))?")


@dataclass
class _Answer:
    """`scope` is the file or tab for which it holds, or empty for all."""

    text: str
    scope: str
    key: str
    value: str
    used: bool = False

    def holds_for(self, tab: Tab | None) -> bool:
        names = (tab.file, tab.title, tab.name) if tab else ()
        return self.scope.casefold() in ("", *(name.casefold() for name in names))


class Answers:
    """Each entry is `KEY=VALUE`, or `WHERE!KEY=VALUE` for one file or tab. Each must be of use."""

    def __init__(self, given: ReadAs = ()) -> None:
        if isinstance(given, Mapping):
            given = [f"{key}={value}" for key, value in given.items()]
        self._answers = [_parsed(text) for text in ([given] if isinstance(given, str) else given)]

    def on(self, key: str, tab: Tab | None = None) -> str:
        """Return the answer to one question, in lower case, or nothing. One for this file or tab comes first."""
        for answer in sorted(self._for(tab), key=lambda answer: not answer.scope):
            if answer.key.casefold() == key.casefold():
                answer.used = True
                return answer.value.casefold()
        return ""

    def edited(self, tab: Tab) -> Tab:
        """Return the tab without the cells that are to be skipped, and with those that are given another text."""
        edits = [a for a in self._for(tab) if a.key not in (*_CHOICES, *_FORMS) and not _SHARES.fullmatch(a.value)]
        if not edits:
            return tab
        rows = {number: list(cells) for number, cells in tab.lines}
        for answer in edits:
            for number, column in list(_cells_meant(answer, tab.title, rows)):
                rows[number] += [""] * (column + 1 - len(rows[number]))
                rows[number][column] = "" if answer.key == "skip" else answer.value
                answer.used = True
        return replace(tab, lines=[(number, cells) for number, cells in rows.items() if any(cells)])

    def check_used(self) -> None:
        if unused := [answer.text for answer in self._answers if not answer.used]:
            keys = ", ".join([*_CHOICES, *_FORMS, "skip"])
            raise InputError(
                f"--read-as: {some(unused)} settles nothing in these counts. Its key is a cell such as N3, the text of"
                f" a cell, or one of {keys}"
            )

    def _for(self, tab: Tab | None) -> list[_Answer]:
        return [answer for answer in self._answers if answer.holds_for(tab)]


def option(tab: Tab, entry: str) -> str:
    """Return the option that gives this answer for the tab, as it is typed."""
    text = f"{tab.title}!{entry}" if tab.one_of_several else entry
    return f"--read-as {text if re.fullmatch(r'[-A-Za-z0-9=:/]+', text) else repr(text)}"


def _parsed(text: str) -> _Answer:
    question, _, value = (part.strip() for part in text.partition("="))
    scope, _, key = question.rpartition("!")
    if not (key and value):
        raise InputError(f"--read-as {quoted(text)}: is not of the form KEY=VALUE, such as year=2025 or skip=N")
    if key in _CHOICES and value.casefold() not in _CHOICES[key].split("|"):
        raise InputError(f"--read-as {quoted(text)}: {key} is {_CHOICES[key].replace('|', ' or ')}")
    if key in _FORMS and not re.fullmatch(_FORMS[key][0], value):
        raise InputError(f"--read-as {quoted(text)}: {key} is {_FORMS[key][1]}")
    return _Answer(text, scope, key, value)


def _cells_meant(answer: _Answer, title: str, rows: Mapping[int, list[str]]) -> Iterator[tuple[int, int]]:
    """Yield the row and column of each cell that an edit is about."""
    every = [(number, column) for number, cells in rows.items() for column, cell in enumerate(cells) if cell]
    if answer.key != "skip":
        named = [(n, c) for n, c in every if rows[n][c].casefold().split() == answer.key.casefold().split()]
        cell = _CELL.fullmatch(answer.key)
        if cell and not named and int(cell[2]) in rows:
            named = [(int(cell[2]), column_index(cell[1]))]
        yield from named
    elif answer.value.casefold() == title.casefold():
        yield from every
    elif area := _RANGE.fullmatch(answer.value):
        left, top = area[1], area[2]
        right, bottom = area[3] or left, area[4] or top
        for number, column in every:
            in_rows = not top or int(top) <= number <= int(bottom)
            if in_rows and (not left or column_index(left) <= column <= column_index(right)):
                yield number, column
