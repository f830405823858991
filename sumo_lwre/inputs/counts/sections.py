"""What titles and the lines between rows say of the rows below: their junction, date, class, and AM or PM."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from sumo_lwre.inputs.counts.blocks import Blocks
from sumo_lwre.inputs.counts.count import Junction
from sumo_lwre.inputs.counts.dates import split_date
from sumo_lwre.inputs.counts.grids import Tab
from sumo_lwre.inputs.counts.labels import NO_COUNT, Label, approach_in, street_in
from sumo_lwre.inputs.counts.layout import CountTable
from sumo_lwre.inputs.counts.phrases import is_label, is_sentence, joined
from sumo_lwre.inputs.counts.titles import could_be_name, date_in, junction_of, names_junction, said_by, tab_labels

COVER_LINES = 20


class SheetSection(NamedTuple):
    """What holds for the rows from this `line` on.

    `half` is `a` or `p`, and `of` the class or approach that the rows are about. In a `summary`, rows may repeat counts
    that stand elsewhere.
    """

    junction: Junction
    date: str = ""
    half: str = ""
    of: Label = Label()
    summary: bool = False
    line: int = 0


class Cover(NamedTuple):
    """What holds for all tabs of a file, since it names only one: the titles of a junction, its streets, a date."""

    titles: Sequence[str]
    streets: Sequence[str]
    date: str


class Previous(NamedTuple):
    """The `table` above another, with its last `section` and the `times` that are written there."""

    table: CountTable
    section: SheetSection
    times: Collection[str] = ()


def cover_of(tabs: Mapping[Tab, Blocks]) -> Cover:
    openings = [
        blocks.tables[0].titles if blocks.tables else [joined(row) for _, row in tab.lines[:COVER_LINES]]
        for tab, blocks in tabs.items()
    ]
    names = {tuple(filter(names_junction, lines)) for lines in openings} - {()}
    dates = {date_in(lines) for lines in openings} - {""}
    tables = (table for blocks in tabs.values() for table in blocks.tables)
    streets = {frozenset(table.streets.values()) for table in tables if table.streets}
    return Cover(
        titles=names.pop() if len(names) == 1 else (),
        streets=sorted(streets.pop()) if len(streets) == 1 else (),
        date=dates.pop() if len(dates) == 1 else "",
    )


def opening_section(table: CountTable, first: CountTable, previous: Previous | None, cover: Cover) -> SheetSection:
    """Return what holds for a table's first rows: by its titles, else by the table above it, else by its tab.

    `first` is the tab's first table.
    """
    said, of_tab = said_by(table.titles), said_by(tab_labels(table.tab))
    junction = _junction(table, previous.section.junction if previous else None, cover)
    half, of, date = said.half, said.of, date_in(table.titles)
    if previous:
        before = previous.section
        date = date or before.date
        if half is None and _keeps_half(table, previous):
            half = before.half
        # A class holds for the next table too, unless the tab began without naming one.
        is_by_class = bool((said_by(first.titles).of or Label()).kind)
        has_classes = any(own.kind for own in table.labels.values())
        if of is None and is_by_class and not has_classes and junction.name == before.junction.name:
            of = Label(kind=before.of.kind)
        if said.summary and said.per_hour and previous.table.is_timed and not table.is_timed:
            of = Label(other=NO_COUNT)  # the flow rates of the peak
    if of and of.approach and (streets := [street_in(title) for title in table.titles if approach_in(title)]):
        table.streets.setdefault(of.approach, streets[-1])
    return SheetSection(
        junction,
        date=date or date_in([table.tab.title]) or cover.date,
        half=half or of_tab.half or "",
        of=(of or Label()).under(of_tab.of or Label()),
        summary=said.summary or of_tab.summary,
        line=table.line,
    )


def _keeps_half(table: CountTable, previous: Previous) -> bool:
    """Tell whether AM or PM goes on: to a table with the same times, or past a summary of the whole period."""
    if not previous.table.is_timed:
        return not table.titles and not re.search("hour|summary", " ".join(previous.table.titles), re.IGNORECASE)
    times = table.sample(table.fields["begin"]) if "begin" in table.fields else []
    return bool(times) and times[0] in previous.times


def _junction(table: CountTable, before: Junction | None, cover: Cover) -> Junction:
    streets = cover.streets or list(table.streets.values())
    own = junction_of(table.titles, streets, table.tab)
    if before is None:
        title = table.tab.title
        is_unnamed = not any(map(names_junction, table.titles)) and (is_label(title) or said_by([title]).of is not None)
        return junction_of([*cover.titles, *table.titles], streets, table.tab) if is_unnamed else own
    # Where no title names the junctions, their streets tell them apart.
    named = set(table.streets.values())
    goes_by_streets = not before.named or " / " in before.name
    has_other_streets = goes_by_streets and len(named) > 1 and not all(street in before.name for street in named)
    return own if has_other_streets or _is_new_junction(table.titles, before) else before


def _is_new_junction(titles: Sequence[str], before: Junction) -> bool:
    """Tell whether these lines name another junction: plainly, or by a bare name where the one `before` has one too."""
    is_bare = before.named and not names_junction(before.name)
    names = (title for title in titles if not is_sentence(title))
    is_bare = is_bare and not before.name.casefold().startswith(("street", "road"))
    return any(names_junction(title) or (is_bare and could_be_name(title)) for title in names)


def after_text(
    before: SheetSection, table: CountTable, line: int, row: Sequence[str], *, times_go_on: bool
) -> SheetSection:
    """Begin a new section if this line between the rows is a label or names a junction. Any other changes nothing.

    Where the `times_go_on` below it, a line such as `School buses` is a remark, and begins no table of that class.
    """
    text = joined(row)
    said = said_by([text])
    section = before._replace(
        half=before.half if said.half is None else said.half,
        of=before.of if said.of is None or (times_go_on and before.of == Label()) else said.of,
        summary=before.summary or said.summary,
    )
    if is_label(text) or names_junction(text):
        section = section._replace(date=date_in([text]) or split_date(text)[0] or before.date)
    if not text.startswith("#") and _is_new_junction([text], before.junction):
        section = section._replace(junction=junction_of([text], table.streets.values(), table.tab))
    is_drawing = is_label(text) and re.search("diagram|chart|graph", text, re.IGNORECASE) and not times_go_on
    # In a row of each approach's own peak, the numbers are of different hours.
    if is_drawing or re.search(r"peak.* each approach", text, re.IGNORECASE):
        section = section._replace(of=Label(other=NO_COUNT))
    return section._replace(line=line) if section != before or said.summary else before
