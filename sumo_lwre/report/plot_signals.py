"""Figures of the timings: splits over time, and the time-space diagram."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.controllers.phasing.rephased import rephased
from sumo_lwre.model.corridor import Corridor, StopLine
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.trace import Trace
from sumo_lwre.report.bands import aspects, green_band, trajectories
from sumo_lwre.report.findings import Findings
from sumo_lwre.report.style import FAINT, GREEN, INK, RED, WIDTH, YELLOW, label

STAGE_COLOURS = ("#1763a6", "#57b2ab", "#e8a33d", "#8c6bb1", "#7fb2e0", "#a3b545", "#c9687c", "#8a6f55")
ASPECT_COLOURS = {"green": GREEN, "yellow": YELLOW, "red": RED}
LINK_BAND, THROUGH_BAND, MOVING, STANDING = "#dcf0de", "#9bd7a6", "#3d4a57", "#e07b00"
STANDING_SPEED = 1.0  # m/s


def splits_figure(findings: Findings, signals: Sequence[Signal]) -> Figure:
    """Each cycle as a stack of its phases. With a plan, a bar to the left shows the own program."""
    columns = 2 if len(signals) == 4 else min(3, len(signals))
    rows = math.ceil(len(signals) / columns)
    figure = Figure(figsize=(WIDTH, 0.9 + (1.75 if rows > 1 else 2.3) * rows))
    panels = list(figure.subplots(rows, columns, squeeze=False, sharey=True).flat)
    begin, minutes = findings.scenario.begin, max(findings.end - findings.scenario.begin, 1.0) / 60
    for axes, signal in zip(panels, signals, strict=False):
        timing = (findings.plan or Plan()).timing(signal, begin)
        cycles = timing.cycles(findings.end)
        ends = (timing.start - begin + np.cumsum([0, *cycles.sum(axis=1)])) / 60
        tops, own = np.cumsum(cycles, axis=1), np.cumsum(signal.durations)
        for p, colour in enumerate(_colours(rephased(signal, timing.phasing))):
            axes.stairs(tops[:, p], ends.clip(0, minutes), baseline=tops[:, p] - cycles[:, p], fill=True, color=colour)
        if findings.plan:
            axes.bar(-0.14 * minutes, signal.durations, 0.1 * minutes, own - signal.durations, color=_colours(signal))
        ticks = [float(t) for t in axes.xaxis.get_major_locator().tick_values(0, 1.6 * minutes) if 0 <= t <= minutes]
        names = {tick: f"{tick:g}" for tick in ticks} | ({-0.14 * minutes: "before"} if findings.plan else {})
        axes.set_xticks(list(names), list(names.values()), fontsize=8.5)
        axes.set(
            xlim=(-0.22 * minutes if findings.plan else 0, minutes), title=label(findings.names.label(signal.id), 34)
        )
        axes.grid(axis="x", visible=False)
    for axes in panels[len(signals) :]:
        axes.remove()
    for axes in panels[: len(signals) : columns]:
        axes.set_ylabel("Time in cycle (s)")
    for axes in panels[len(signals) - columns : len(signals)]:
        axes.set_xlabel("Time from start (min)")
    most = min(len(STAGE_COLOURS), max(len(signal.stages) for signal in signals))
    keys = [Patch(color=colour, label=f"Stage {s}") for s, colour in enumerate(STAGE_COLOURS[:most], start=1)]
    figure.legend(handles=[*keys, Patch(color=FAINT, label="Change of stage")], loc="outside lower center", ncols=7)
    return figure


def _colours(signal: Signal) -> list[str]:
    """Return each phase's colour."""
    stages = {p: STAGE_COLOURS[n % len(STAGE_COLOURS)] for n, p in enumerate(signal.stages)}
    return [stages.get(p, FAINT) for p in range(len(signal.phases))]


def time_space_figure(findings: Findings, corridor: Corridor) -> Figure:
    sides = [(side.name, side.trace) for side in findings.sides if side.trace]
    figure = Figure(figsize=(WIDTH, 5.4))
    panels = figure.subplots(1, len(sides), squeeze=False, sharey=True)[0]
    for axes, (name, trace) in zip(panels, sides, strict=True):
        for pair in pairwise(corridor.stop_lines):
            _draw_band(axes, pair, trace, LINK_BAND)
        _draw_band(axes, corridor.stop_lines, trace, THROUGH_BAND)
        _draw_vehicles(axes, corridor, trace)
        for line in corridor.stop_lines:
            shown = aspects(line, trace)
            bars = [
                [(start - trace.begin, line.position), (end - trace.begin, line.position)] for _, start, end in shown
            ]
            colours = [ASPECT_COLOURS[aspect] for aspect, _, _ in shown]
            # Red is also thicker, for readers who cannot tell it from green.
            widths = [2.0 if aspect == "green" else 4.0 for aspect, _, _ in shown]
            axes.add_collection(LineCollection(bars, colors=colours, linewidths=widths, zorder=4))
        axes.set(xlim=(0, trace.end - trace.begin), ylim=(0, corridor.length), xlabel="Time (s)", title=name)
        axes.grid(visible=False)
    units = findings.presentation.units
    marks = MaxNLocator(steps=[1, 2, 5, 10]).tick_values(0, corridor.length / units.length_size)
    ticks = {mark * units.length_size: f"{mark:,.0f}" for mark in marks if mark * units.length_size <= corridor.length}
    panels[0].set_yticks(list(ticks), list(ticks.values()))
    panels[0].set_ylabel(f"Distance, {corridor.heading} ({units.length})")
    names = panels[-1].secondary_yaxis("right")
    firsts = [next(lines) for _, lines in groupby(corridor.stop_lines, lambda line: line.signal)]
    crowds: list[list[StopLine]] = []  # signals too close together for a label each
    for line in firsts:
        if not crowds or line.position - crowds[-1][-1].position > corridor.length / 40:
            crowds.append([])
        crowds[-1].append(line)
    texts = [
        "\n".join(label(findings.names.label(line.signal, short=True), 22) for line in reversed(crowd))
        for crowd in crowds
    ]
    names.set_yticks([(crowd[0].position + crowd[-1].position) / 2 for crowd in crowds], texts, fontsize=8, c=INK)
    keys: list[Line2D | Patch] = [
        Line2D([], [], color=MOVING, linewidth=1, label="Vehicle moving"),
        Line2D([], [], color=STANDING, linewidth=1.5, label="Vehicle standing"),
        Line2D([], [], color=RED, linewidth=4, label="Red"),
        Line2D([], [], color=GREEN, linewidth=2, label="Green"),
    ]
    if len(corridor.stop_lines) > 1:
        keys += [Patch(color=LINK_BAND, label="Band to next signal"), Patch(color=THROUGH_BAND, label="Through band")]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), fontsize=9, columnspacing=1.4)
    return figure


def _draw_band(axes: Axes, lines: Sequence[StopLine], trace: Trace, colour: str) -> None:
    path = [(line.travel_time - lines[0].travel_time - trace.begin, line.position) for line in lines]
    outlines = [
        [(start + lag, metres) for lag, metres in path] + [(end + lag, metres) for lag, metres in reversed(path)]
        for start, end in green_band(lines, trace)
    ]
    axes.add_collection(PolyCollection(outlines, facecolors=colour, linewidths=0, zorder=1))


def _draw_vehicles(axes: Axes, corridor: Corridor, trace: Trace) -> None:
    moving: list[Array] = []
    standing: list[Array] = []
    for _, table in trajectories(corridor, trace):
        points, still = table[:, :2] - (trace.begin, 0), table[1:, 2] < STANDING_SPEED
        for first, last in pairwise([0, *(np.flatnonzero(np.diff(still)) + 1), len(still)]):
            (standing if still[first] else moving).append(points[first : last + 1])
    axes.add_collection(LineCollection(moving, colors=MOVING, linewidths=0.45, alpha=0.7, zorder=2))
    axes.add_collection(LineCollection(standing, colors=STANDING, linewidths=0.8, zorder=3))
