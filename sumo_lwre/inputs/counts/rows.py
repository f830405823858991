"""Give each row of a table its role, and each of its numbers a label. A number that has neither is refused."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise

from sumo_lwre.inputs.counts.answers import option
from sumo_lwre.inputs.counts.blocks import is_title
from sumo_lwre.inputs.counts.cells import NOT_COUNTED, heading, is_error, is_number, looks_like_time
from sumo_lwre.inputs.counts.count import Junction, Span
from sumo_lwre.inputs.counts.dates import split_date
from sumo_lwre.inputs.counts.figures import Figure, FigureReader, HeaderError
from sumo_lwre.inputs.counts.grids import cleaned
from sumo_lwre.inputs.counts.labels import NO_COUNT, Label, approach_in, has_class_word, is_no_count, label, says_total
from sumo_lwre.inputs.counts.layout import CountTable
from sumo_lwre.inputs.counts.ledger import Ledger, listed
from sumo_lwre.inputs.counts.phrases import is_key, is_label
from sumo_lwre.inputs.counts.sections import SheetSection, after_text
from sumo_lwre.inputs.counts.titles import names_junction
from sumo_lwre.inputs.faults import quoted, some
from sumo_lwre.model.errors import InputError

_CARRIED = ("approach", "arm", "movement", "street", "begin", "end", "half")
_A_TIME = re.compile(r"\d(?!\d*[ -]?(hr|hour|min)\w* [a-z])|noon|midnight", re.IGNORECASE)
_A_LENGTH = re.compile(r"\d\d?[ -]?(hr|hour|min|minute)s?\.?", re.IGNORECASE)


class Role(Enum):
    COUNTS = auto()
    TOTAL = auto()  # of the rows next to it
    SUMMARY = auto()  # of some stretch of time, such as the peak hour
    UNLABELLED = auto()  # a total if it adds up, and else refused
    NO_COUNT = auto()
    TEXT = auto()


@dataclass(eq=False)
class SheetRow:
    """A row with numbers. `cells` are those of its table's fields, by meaning. Its `span` is set once it is known."""

    table: CountTable
    line: int
    role: Role
    section: SheetSection
    cells: dict[str, str]
    figures: list[Figure]
    junction: Junction
    date: str
    edges: tuple[str, ...] = ()
    span: Span | None = None

    @property
    def place(self) -> str:
        return self.table.tab.place(self.line)


class RowReader:
    """Goes down the body of one table, which begins in this `section`."""

    def __init__(self, table: CountTable, section: SheetSection, ledger: Ledger) -> None:
        self.table, self.section, self._ledger = table, section, ledger
        self._junction, self._date = section.junction, section.date
        self._figures = FigureReader(table, ledger)
        self._carried: dict[str, str] = {}
        self._times: set[str] = set()
        self._follows_total = False
        self._next_numbers: dict[int, list[str]] = {}
        following: list[str] = []
        for line, row in reversed(table.body):
            self._next_numbers[line] = following
            following = row if any(map(is_number, row)) else following
        self._next_line = {line: below for (line, _), (_, below) in pairwise(table.body)}
        clock = table.fields.get("begin", table.fields.get("end"))
        self._has_clock = clock is not None and any(map(looks_like_time, table.sample(clock)))
        self._has_dates = "date" in table.fields and any(split_date(c)[0] for c in table.sample(table.fields["date"]))
        self._passed_over: list[str] = []
        self._unexplained: dict[int, list[str]] = defaultdict(list)
        self._others = table.other_columns
        self._unknown = [c for c in self._others if self._may_be_traffic(c)]
        # A row is labelled by what stands before its numbers. What stands after them is a remark.
        first = min(table.labels, default=0)
        before = [c for c in self._others if c < first and not (table.names[c] and is_no_count(table.names[c]))]
        self._label_columns = sorted({*table.fields.values(), *table.junction_columns, *before})
        turns = (row for _, row in table.body if table.by_edges and self._is_turn(row))
        self._all_marked = all(row[0].startswith("#") for row in turns)

    def rows(self) -> list[SheetRow]:
        table, faults = self.table, self._ledger.faults
        rows: list[SheetRow] = []
        for line, cells in table.body:
            try:
                rows += filter(None, [self._row(line, cells)])
            except HeaderError as error:
                raise InputError(f"{table.place}: {error}") from None
            except ValueError as error:
                faults.add(f"{table.tab.place(line)}: {error}")
        for column, names in self._unexplained.items():
            letter, name = table.tab.column_name(column), table.names[column] if column < len(table.names) else ""
            faults.add(
                f"{table.place}: it is not clear what the numbers in {listed(names)} are, under"
                f" {quoted(name) if name else 'no heading'}. Give them a heading, as with"
                f" {option(table.tab, f'{table.tab.cell_name(table.line, column)}=NBL')}, or leave them out with"
                f" {option(table.tab, f'skip={letter}')}"
            )
        no_counts = [c for c, own in table.labels.items() if own.other == NO_COUNT]
        if unused := dict.fromkeys(table.names[c] for c in (*self._others, *no_counts) if table.names[c]):
            faults.note(f"{table.tab.name}: these columns are not used: {some(unused, 10)}")
        if self._passed_over:
            faults.note(f"{table.tab.name}: these rows are no counts: {some(dict.fromkeys(self._passed_over))}")
        return rows

    def _may_be_traffic(self, column: int) -> bool:
        """Tell whether numbers in a column that has no label could be vehicles."""
        table, name, cells = self.table, self.table.names[column], self.table.sample(column)
        if (
            is_no_count(name)
            or name.casefold() == "peak"
            or heading(name).meaning in ("date", "time", "class", "junction", "street")
        ):
            return False
        is_turn = bool((own := label(name)) and own.turn and len(name) > 1)
        if table.is_long and Label() in table.labels.values() and not (looks_like_time(name) or is_turn):
            return False  # the table has a column for all vehicles
        numbers = [int(cell) for cell in cells if cell.isdecimal()]
        numbers_rows = len(numbers) > 1 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
        return not (numbers_rows and column < min(table.fields.values(), default=0))

    def _row(self, line: int, row: list[str]) -> SheetRow | None:
        table = self.table
        cells = {meaning: row[c] if c < len(row) else "" for meaning, c in table.fields.items()}
        self._spell_out_time(cells)
        role = self._role_on_edges(line, row, cells) if table.by_edges else self._role(line, row, cells)
        if role == Role.TEXT:
            self._read_heading(line, row)
            return None
        if role == Role.NO_COUNT:
            self._passed_over.append(next(cell for cell in row if cell))
            return None
        if role is None:
            numbers = [self.table.tab.cell_name(line, c) for c, cell in enumerate(row) if is_number(cell)]
            raise ValueError(
                f"it is not clear what the numbers in {listed(numbers)} are, in the row"
                f" {quoted(next(cell for cell in row if cell))}. Give it a time, or leave it out with"
                f" {option(table.tab, f'skip={table.tab.line_name(line)}')}"
            )
        self._follows_total = role != Role.COUNTS
        if role != Role.COUNTS:
            of = self._figures.of_total([row[c] for c in self._label_columns if c < len(row)], self.section.of)
            figures = self._figures.totals(row, of)
            ends = (cells.get("from", ""), cells.get("to", ""))
            turn = ends if all(ends) and not any(map(says_total, ends)) else ()
            return SheetRow(table, line, role, self.section, cells, figures, self._junction, self._date, turn)
        self._figures.refuse_errors(line, row)
        cells = self._complete(row, cells)
        self._times.add(cells.get("begin", cells.get("end", "")))
        self._find_unexplained(line, row)
        if names := [" ".join(row[c].split()) for c in table.junction_columns if c < len(row) and row[c]]:
            name = " / ".join(names)
            if name != self._junction.name:
                self._junction = Junction(name, tuple(dict.fromkeys((*names, name))))
        self._date = split_date(cells.get("date", ""))[0] or cells.get("date") or self._date
        edges = (cells["from"], *map(cleaned, cells.get("via", "").split()), cells["to"]) if table.by_edges else ()
        figures = self._figures.counts(row, self._figures.of_row(cells, self.section.of))
        if not edges and not any(figure.of.turn or figure.of.other or figure.of.kind for figure in figures):
            role = Role.TOTAL if table.is_long else Role.SUMMARY
        is_peak = any("peak" in row[c].casefold() for c in self._label_columns if c < len(row))
        section = self.section._replace(summary=True) if is_peak else self.section
        return SheetRow(table, line, role, section, cells, figures, self._junction, self._date, edges)

    def _spell_out_time(self, cells: dict[str, str]) -> None:
        """Join an hour and its minutes, which may have a column each or follow as `:15`, and drop a footnote's star."""
        key = "begin" if "begin" in cells else "end"
        time = cells.get(key, "")
        if time.isdecimal() and cells.get("minute", "").isdecimal():
            cells[key] = f"{time}:{cells['minute']:0>2}"
        elif re.fullmatch(r":[0-5]\d", time) and ":" in self._carried.get(key, ""):
            cells[key] = re.sub(r":\d\d", time, self._carried[key], count=1)
        elif looks_like_time(time.strip("* ")):
            cells[key] = time.strip("* ")

    def _role(self, line: int, row: Sequence[str], cells: dict[str, str]) -> Role | None:
        """Tell the role of a row of movements by its own label, or return None if nothing does."""
        table = self.table
        date, time = split_date(cells.get("begin") or cells.get("end", ""))
        values = [row[c] for c in (*table.labels, *self._unknown) if c < len(row) and row[c]]
        has_numbers = any(is_number(cell) or is_error(cell) or cell.startswith("=") for cell in values)
        is_marked = bool(values) and all(map(NOT_COUNTED.fullmatch, values))
        if not (has_numbers or is_marked or looks_like_time(time)) or is_title(row):
            return Role.TEXT
        names = (*table.junction_columns, *(table.fields.get(key) for key in ("class", "street", "half")))
        texts = [row[c] for c in self._label_columns if c < len(row) and row[c] and (c not in names or not time)]
        words = " ".join(text for text in texts if not (looks_like_time(text) or is_number(text)))
        is_timed = bool(_A_TIME.match(time) or is_error(time) or (date and not time))
        if self._has_dates and is_no_count(cells["date"]):
            return Role.NO_COUNT  # such as the average of the dates
        if self._has_clock and _A_LENGTH.fullmatch(time):
            return Role.SUMMARY
        if row[0].startswith("# ") or (self.section.of.other == NO_COUNT and table.is_timed and not is_timed):
            return Role.NO_COUNT
        if words and (role := self._role_by_words(words, texts, is_timed=is_timed)):
            return role if has_numbers else Role.TEXT
        if is_timed or not table.is_timed:
            return Role.COUNTS
        if not time and any(cells.get(name) for name in ("class", "approach", "arm", "movement")):
            return Role.COUNTS
        if not has_numbers:
            return Role.TEXT
        has_its_share = any(cell.startswith("%") and words in cell for cell in self._next_numbers[line][:3])
        if words and self._follows_total and (has_class_word(words) or has_its_share):
            return Role.NO_COUNT  # how the total above divides into classes
        is_between_counts = any(map(looks_like_time, self._next_line.get(line, ())[:3]))
        if any((own := label(text)) and (own.other or (own.kind and not is_between_counts)) for text in texts):
            return Role.NO_COUNT
        if all(cell.endswith("%") or re.fullmatch(r"[01]?[.,]\d+", cell) for cell in values):
            return Role.NO_COUNT
        if texts and all(map(is_label, texts)):
            return Role.SUMMARY
        return None if texts else Role.UNLABELLED

    def _role_by_words(self, words: str, texts: Sequence[str], *, is_timed: bool) -> Role | None:
        if "%" in words and not is_timed:
            return Role.NO_COUNT
        if any(names_junction(text) for text in texts) and (is_timed or not says_total(words)):
            return None
        if is_timed and not any(says_total(text) and (is_label(text) or label(text)) for text in texts):
            return None  # beside a time, any other text is a remark
        is_sum = says_total(words) and not re.search(r"%|percent|factor|pcu|pce|rate", words, re.IGNORECASE)
        if is_sum:
            is_plain = any(re.fullmatch(r"(grand )?totals?:?", text, re.IGNORECASE) for text in texts)
            return Role.TOTAL if is_plain and not (self.section.summary or "peak" in words.lower()) else Role.SUMMARY
        if re.fullmatch(r"hourly.*|.*\bhour(ly)? vol\w*", words, re.IGNORECASE) and self.table.is_timed:
            return Role.NO_COUNT if re.search(r"flow|rate|factor", words, re.IGNORECASE) else Role.SUMMARY
        if any(is_no_count(text) or text.startswith("+") for text in texts if not approach_in(text)):
            return Role.NO_COUNT
        return Role.SUMMARY if self.table.is_timed and "peak" in words.casefold() else None

    def _is_turn(self, row: Sequence[str]) -> bool:
        table = self.table
        origin, destination, amount = (
            row[c] if c < len(row) else "" for c in (table.fields["from"], table.fields["to"], min(table.labels))
        )
        return bool(origin and destination and re.match(r"[-\d.]", amount))

    def _role_on_edges(self, line: int, row: Sequence[str], cells: dict[str, str]) -> Role:
        filled = [cell for cell in row if cell]
        has_edges = cells["from"] and cells["to"]
        labels = [cells.get(name, "") for name in ("begin", "end", "date")] if has_edges else filled
        if any(map(says_total, labels)):
            return Role.SUMMARY
        if row[0].startswith("#") and self._is_turn(row) and not is_error(row[0]):
            if 0 in self._others and not (self._all_marked or re.fullmatch(r"#\d+", row[0])):
                raise ValueError(f"{quoted(row[0])} may be a label or begin a comment; remove the # or the row")
            if 0 in self._others or (self.table.fields["from"] == 0 and " " not in row[0]):
                return Role.COUNTS  # whether `#a` is an edge or a comment, the network will tell
            place = self.table.tab.place(line)
            self._ledger.faults.note(f"{place}: the row {quoted(row[0])} is taken for a comment, and is left out")
            return Role.NO_COUNT
        is_comment = filled[0].startswith("#") and not is_error(filled[0]) and row[0]
        is_text = len(filled) == 1 and not (is_number(filled[0]) or is_error(filled[0].strip("#") and filled[0]))
        return Role.TEXT if is_comment or is_text or (not has_edges and is_title(row)) else Role.COUNTS

    def _read_heading(self, line: int, row: Sequence[str]) -> None:
        table, before = self.table, self.section
        column = table.fields.get("begin", table.fields.get("end", -1))
        following = self._next_numbers.get(line, [])
        times_go_on = bool(self._times) and 0 <= column < len(following) and following[column] not in {"", *self._times}
        self.section = after_text(before, table, line, row, times_go_on=times_go_on)
        if self.section.junction != before.junction:
            self._junction = self.section.junction
        if self.section.date != before.date:
            self._date = self.section.date

    def _complete(self, row: Sequence[str], cells: dict[str, str]) -> dict[str, str]:
        """Fill in the cells that are merged with those above, and refuse a row that still lacks one."""
        table = self.table
        if not table.by_edges:
            carried = {name: self._carried.get(name, "") for name in _CARRIED if cells.get(name) == ""}
            cells = self._carried = cells | carried
            is_short = any(own.turn or table.is_long for c, own in table.labels.items() if c >= len(row))
            if is_short and any(is_number(cell) for cell in row[1:]):
                raise ValueError("has fewer cells than the header; mark a turn that was not counted with *")
        if empty := [name for name in ("from", "to", "begin", "end") if cells.get(name) == ""]:
            raise ValueError(f"has nothing under '{empty[0]}'")
        return cells

    def _find_unexplained(self, line: int, row: Sequence[str]) -> None:
        beyond = range(len(self.table.names), len(row))
        if self.table.is_long and any(is_number(row[c]) for c in beyond):
            raise ValueError("has more cells than the header; put a decimal comma in quotes")
        for c in (*self._unknown, *beyond):
            cell = row[c].strip("*~?()[]") if c < len(row) else ""
            if is_number(cell) and not cell.endswith("%") and cell.strip("0.,"):
                if c and row[c - 1] and (is_key(row[c - 1]) or is_no_count(row[c - 1])):
                    continue  # a fact that was typed beside the table, after its name
                self._unexplained[c].append(self.table.tab.cell_name(line, c))
