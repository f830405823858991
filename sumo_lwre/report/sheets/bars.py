"""One cycle as bars: a row for each signal group, or for each ring of a NEMA controller."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from markupsafe import Markup

from sumo_lwre.model.junctions import Approach
from sumo_lwre.model.rings import Rings, side_length
from sumo_lwre.model.roads import Crossing
from sumo_lwre.model.signals import Signal
from sumo_lwre.report.settings import Running, Settings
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


def signal_groups(signal: Signal) -> list[list[int]]:
    """Links that always show the same, in the order of their first green."""
    groups = defaultdict(list)
    for link, letters in enumerate(zip(*signal.states, strict=True)):
        groups[letters].append(link)
    greens = {letters: [p for p, letter in enumerate(letters) if letter in "GgOos"] for letters in groups}
    return [groups[letters] for letters in sorted(groups, key=greens.__getitem__) if greens[letters]]


def bar_diagram(
    signal: Signal, sides: Sequence[Running], approaches: Sequence[Approach], crossings: Sequence[Crossing]
) -> tuple[Markup, float]:
    """The drawing, with all sides to one scale, and its height."""
    if sides[0].settings.rings:
        panels = [_ring_panel(name, own.rings, approaches) for _, name, own in sides if own.rings]
        names, row, description = ["Ring 1", "Ring 2"], RING_ROW, "Ring-and-barrier diagram"
    else:
        groups, row, description = signal_groups(signal), GROUP_ROW, "Signal groups"
        names = [movement_names(links, approaches, crossings) or f"Link {links[0]}" for links in groups]
        panels = [_group_panel(signal, name, own, groups) for _, name, own in sides]
    across, longest = min(len(panels), 2 if len(panels) == 4 else IN_A_ROW), max(panel.cycle for panel in panels)
    drawn = [
        _draw(names, panels[n : n + across], across, longest, row, description) for n in range(0, len(panels), across)
    ]
    return Markup().join(markup for markup, _ in drawn), sum(height for _, height in drawn)


def _group_panel(signal: Signal, name: str, own: Settings, groups: Sequence[Sequence[int]]) -> Panel:
    block = max(own.timing.blocks, key=lambda block: block.repeats * block.cycle)
    what = "nominal cycle" if own.actuation else "longest period, cycle" if len(own.timing.blocks) > 1 else "cycle"

    def bars(link: int) -> Iterator[Bar]:
        start = 0.0
        for look, same in groupby(zip(signal.states, block.durations, strict=True), lambda p: LOOKS.get(p[0][link])):
            seconds = sum(duration for _, duration in same)
            if look:
                yield Bar(look, start, seconds, f"{round(seconds, 1):g}" if look in ("green", "minor") else "")
            start += seconds

    return Panel(f"{name}: {what} {block.cycle:g} s", block.cycle, [list(bars(links[0])) for links in groups])


def _ring_panel(name: str, rings: Rings, approaches: Sequence[Approach]) -> Panel:
    rows: list[list[Bar]] = [[], []]
    barriers = [0.0]
    for number, side in enumerate(rings.sides):
        barriers.append(barriers[-1] + side_length(side))
        for row, ring in zip(rows, side, strict=True):
            start, order = barriers[-2], ring[::-1] if number in rings.reversed else ring
            for phase in order:
                green = (barriers[-1] - start if phase is order[-1] else phase.split) - phase.clearance
                served = movement_names([i for i, letter in enumerate(phase.state) if letter == "G"], approaches, ())
                row += [
                    Bar("green", start, green, f"{phase.name}: {served}"),
                    Bar("yellow", start + green, phase.yellow),
                ]
                start += green + phase.clearance
    what = "cycle" if rings.coordinated else "every phase at its maximum,"
    return Panel(f"{name}: {what} {rings.cycle:g} s", rings.cycle, rows, barriers[1:])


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
