"""One cycle as bars: a row for each signal group, or for each ring of a NEMA controller."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from markupsafe import Markup

from sumo_lwre.model.controllers.sheet import Diagram, Span
from sumo_lwre.model.junctions import Approach
from sumo_lwre.model.roads import Crossing
from sumo_lwre.model.signals import Signal
from sumo_lwre.report.settings import Running
from sumo_lwre.report.sheets.svg import LETTER, Drawing
from sumo_lwre.report.style import label

WIDTH, NAMES, GUTTER, TOP, AXIS, FONT = 900.0, 150.0, 26.0, 18.0, 16.0, 9.5
GROUP_ROW, RING_ROW = 13.0, 26.0
IN_A_ROW = 3
LOOKS = {
    "G": "green",
    "O": "green",
    "g": "minor",
    "o": "minor",
    "s": "minor",
    "y": "yellow",
    "Y": "yellow",
    "u": "ready",
}


class Bar(NamedTuple):
    look: str
    start: float
    seconds: float
    text: str = ""


class Panel(NamedTuple):
    """The `rows` of one set of programs, and the times of its `barriers`."""

    title: str
    cycle: float
    rows: Sequence[Sequence[Bar]]
    barriers: Sequence[float] = ()


def movement_names(links: Sequence[int], approaches: Sequence[Approach], crossings: Sequence[Crossing]) -> str:
    """Such as NB, SB L T, Walk. An approach all of whose movements are meant goes by its code alone."""
    parts = []
    for approach in approaches:
        if turns := [turn for turn in approach.turns if set(turn.link_indices) & set(links)]:
            letters = dict.fromkeys(turn.kind[0].upper() for turn in turns)
            parts.append(" ".join([approach.code, *(letters if len(turns) < len(approach.turns) else ())]))
    return ", ".join([*parts, *(["Walk"] if any(crossing.link_index in links for crossing in crossings) else [])])


def bar_diagram(
    signal: Signal,
    sides: Sequence[Running],
    approaches: Sequence[Approach],
    crossings: Sequence[Crossing],
    longest: float,
) -> tuple[Markup, float]:
    """The drawing, with all sides to the scale of the `longest` cycle, and its height."""
    panels = [_panel(name, own.diagram, approaches) for _, name, own in sides]
    if panels[0].barriers:
        names = [f"Ring {number}" for number in range(1, len(panels[0].rows) + 1)]
        row, description = RING_ROW, "Ring-and-barrier diagram"
    else:
        names = [movement_names(links, approaches, crossings) or f"Link {links[0]}" for links in signal.groups.groups]
        row, description = GROUP_ROW, "Signal groups"
    across = min(len(panels), 2 if len(panels) == 4 else IN_A_ROW)
    drawn = [
        _draw(names, panels[n : n + across], across, longest, row, description) for n in range(0, len(panels), across)
    ]
    return Markup().join(markup for markup, _ in drawn), sum(height for _, height in drawn)


def _panel(name: str, diagram: Diagram, approaches: Sequence[Approach]) -> Panel:
    rows = [_bars(spans, approaches) for spans in diagram.bars]
    return Panel(f"{name}: {diagram.caption} {diagram.cycle:g} s", diagram.cycle, rows, diagram.barriers)


def _bars(spans: Sequence[Span], approaches: Sequence[Approach]) -> list[Bar]:
    """Join the spans that look alike. A green is labelled with its phase and movements, or else with its length."""
    bars = []
    for look, alike in groupby(spans, lambda span: LOOKS.get(span.letter)):
        first, *others = alike
        seconds = first.seconds + sum(span.seconds for span in others)
        text = f"{round(seconds, 1):g}" if look in ("green", "minor") else ""
        if first.phase:
            text = f"{first.phase}: {movement_names(first.links, approaches, ())}"
        if look:
            bars.append(Bar(look, first.start, seconds, text))
    return bars


def _draw(
    names: Sequence[str], panels: Sequence[Panel], across: int, longest: float, row: float, description: str
) -> tuple[Markup, float]:
    left = min(NAMES, 8 + LETTER * FONT * max(map(len, names), default=0))
    bottom, width = TOP + row * len(names), (WIDTH - left) / across
    scale = (width - GUTTER) / longest
    drawing = Drawing(WIDTH, bottom + AXIS, description, "bars")
    for n, name in enumerate(names):
        drawing.text("name", left - 6, TOP + row * (n + 0.5) + 3, label(name, int((NAMES - 8) / LETTER / FONT)))
    for p, panel in enumerate(panels):
        x = left + p * width
        drawing.text("title", x, TOP - 7, label(panel.title, int(width / LETTER / FONT)))
        for n, bars in enumerate(panel.rows):
            y = TOP + row * n
            drawing.add("rect", "red", x=x, y=y + row / 2 - 1, width=panel.cycle * scale, height=2)
            for bar in bars:
                _draw_bar(drawing, bar, x + bar.start * scale, y, bar.seconds * scale, row)
        if panel.barriers:
            drawing.lines("barrier", [[(x + t * scale, TOP - 3), (x + t * scale, bottom + 1)] for t in panel.barriers])
        every = next((seconds for seconds in (10, 20, 30, 60) if seconds * scale > 26), 60 * round(1 + 0.5 / scale))
        for second in range(0, int(panel.cycle) + 1, every):
            drawing.text("tick", x + second * scale, bottom + 11, str(second))
    return drawing.markup(), bottom + AXIS


def _draw_bar(drawing: Drawing, bar: Bar, x: float, y: float, width: float, row: float) -> None:
    """Its text is cut down to what fits."""
    drawing.add("rect", bar.look, x=x, y=y + 1, width=width, height=row - 2)
    texts = (bar.text, bar.text.partition(":")[0])
    if text := next((text for text in texts if len(text) * LETTER * FONT <= width), ""):
        drawing.text(f"on-{bar.look}", x + width / 2, y + row / 2 + 3.3, text)
