"""A tab as rows of cells, and how a text file becomes one."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from sumo_lwre.model.errors import InputError

GAP = "  "  # or any more blanks, as between the columns of a printed report
DELIMITERS = (",", ";", "\t", "|", GAP)

Line = tuple[int, list[str]]
"""A row that is not empty: its number, counted from 1, and its cells."""


@dataclass(frozen=True, eq=False)
class Tab:
    """One tab of a workbook, or all of a text file, which has no `title`.

    `merged` gives, by the row and column of a merged cell, its last column. In a tab that is `turned`, each line is a
    column of the file, and each cell's index is its row.
    """

    file: str
    lines: Sequence[Line]
    title: str = ""
    one_of_several: bool = False
    merged: Mapping[tuple[int, int], int] = field(default_factory=dict)
    turned: bool = False

    @property
    def name(self) -> str:
        return f"{self.file}[{self.title}]" if self.one_of_several else self.file

    def place(self, line: int) -> str:
        return f"{self.name}:{self.line_name(line)}"

    def line_name(self, line: int) -> str:
        return _letters(line - 1) if self.turned else str(line)

    def column_name(self, column: int) -> str:
        return str(column + 1) if self.turned else _letters(column)

    def cell_name(self, line: int, column: int) -> str:
        """Return a spreadsheet's name for a cell, such as B3."""
        return f"{_letters(line - 1)}{column + 1}" if self.turned else f"{_letters(column)}{line}"


def _letters(column: int) -> str:
    """Return a spreadsheet's letters for the column with this index."""
    higher, letter = divmod(column, 26)
    return (_letters(higher - 1) if higher else "") + chr(ord("A") + letter)


def column_index(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def decoded(content: bytes) -> str:
    """Decode a text file. A wrong guess of a code page cannot go unnoticed, since every id must be the network's."""
    marks = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32"}
    marks |= {codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
    encoding = next((name for mark, name in marks.items() if content.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in content[:2]:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def text_lines(name: str, text: str, delimiter: str) -> Iterator[Line]:
    if delimiter == GAP:
        text, delimiter = re.sub(r"(?<=\S) {2,}", "\t", text), "\t"
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            if any(cells := [cleaned(cell) for cell in row]):
                yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"{name}:{reader.line_num}: is not CSV ({error})") from None


def cleaned(cell: str) -> str:
    """Remove blanks, and the marks that keep a spreadsheet from taking `-12#3` for a formula or `0700` for a number."""
    cell = cell.strip().strip("\ufeff\u200b\x1a")
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")
