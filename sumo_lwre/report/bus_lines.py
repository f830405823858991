"""The delay of each line of buses or trams, and how much it differs from one trip to the next."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean, pstdev
from typing import Any

from sumo_lwre.model.people import BusLine
from sumo_lwre.model.recording import Recording
from sumo_lwre.report.blocks import Section
from sumo_lwre.report.findings import Findings
from sumo_lwre.report.wording import Table, number

MOST_LINES = 30  # on the page


def line_summary(findings: Findings) -> list[dict[str, Any]]:
    """Return a row for each line that ran under all programs, the most frequent first."""
    sides, rows = {side.key: _delays(side.runs) for side in findings.sides}, []
    first = _delays(findings.before)
    for line in sorted(first, key=lambda line: (-len(first[line]), line)):
        if all(line in own for own in sides.values()):
            way = f"{findings.names.street(line.first_edge)} to {findings.names.street(line.last_edge)}"
            figures = {key: {"delay": fmean(own[line]), "spread": pstdev(own[line])} for key, own in sides.items()}
            name = f"{line.name}: {way}" if line.name else way
            rows.append({"line": name, "trips": len(first[line]) / len(findings.before), **figures})
    return rows


def _delays(runs: Sequence[Recording]) -> dict[BusLine, list[float]]:
    delays: dict[BusLine, list[float]] = defaultdict(list)
    for run in runs:
        for line, seconds in run.whole.lines.items():
            delays[line] += seconds
    return delays


def bus_lines(findings: Findings) -> Section | None:
    if not (lines := line_summary(findings)):
        return None
    keys = [side.key for side in findings.sides]
    figures = [(measure, key) for measure in ("delay", "spread") for key in keys]
    titles = (f"{measure.capitalize()}{f' {key}' if keys[1:] else ''} (s)" for measure, key in figures)
    rows = [
        [line["line"], f"{line['trips']:.0f}", *(number(line[key][measure], 1) for measure, key in figures)]
        for line in lines[:MOST_LINES]
    ]
    caption = (
        "The time that a trip loses, without its time at stops. The spread is the standard deviation between trips."
    )
    if lines[MOST_LINES:]:
        caption += f" summary.json has {len(lines) - MOST_LINES} more lines."
    return Section("lines", "Buses and trams", [Table(["Line", "Trips", *titles], rows, caption=caption)])
