"""The sections on the day's schedule, and on the counts that the demand was made from."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean

import numpy as np

from sumo_lwre.model.doubts import as_driven
from sumo_lwre.model.junctions import signal_approaches
from sumo_lwre.model.recording import Recording
from sumo_lwre.report.blocks import Block, Picture, Section
from sumo_lwre.report.findings import Findings
from sumo_lwre.report.sheets.day_strip import HOUR, day_strip, hourly_flows
from sumo_lwre.report.wording import Table, clock, interval, share, span
from sumo_lwre.scoring.comparison import Estimate, Runs, whole_trips
from sumo_lwre.scoring.measures import DELAY

HEIGHT = 190.0


def schedule(findings: Findings) -> Section | None:
    plan, begin, end = findings.plan, findings.scenario.begin, findings.end
    if not (plan and plan.periods):
        return None
    ends = [*(period.begin for period in plan.periods[1:]), end]
    periods = [
        (max(a, begin), min(b, end), n) for (a, n), b in zip(plan.periods, ends, strict=True) if a < end and b > begin
    ]
    approaches = signal_approaches(findings.scenario.roads)
    edges = [approach.edge for name in plan.timings for approach in approaches.get(name, ()) if not approach.inner]
    times, flows = hourly_flows(findings.after, edges)
    rows = []
    for since, until, number in periods:
        cycles = [timing.of_plan(number).blocks[0].cycle for timing in plan.timings.values()]
        before, after = (_hours_lost(runs, since, until) for runs in (findings.before, findings.after))
        change = share(after / before - 1 if before else None, signed=True)
        when = f"{clock(since)[:-3]} to {clock(until)[:-3]}"
        rows.append([when, str(number), span(min(cycles), max(cycles)), f"{before:,.1f}", f"{after:,.1f}", change])
    blocks: list[Block] = [
        Picture(
            day_strip(times, flows / len(plan.timings), [(since, number) for since, _, number in periods], HEIGHT),
            "The plans over the day, and the mean traffic through a timed signal.",
        ),
        Table(
            ("Period", "Plan", "Cycles (s)", "Before", "After", "Change"),
            rows,
            caption="Vehicle-hours lost on the network in each period.",
        ),
        "Each signal switches within minutes of these times, at a moment when both of its programs show the same green."
        " Its sheet gives that time, which is a whole minute where the greens allow it."
        " Levels of service are for the whole window: for those of a peak, make a report on"
        " its hours alone.",
    ]
    return Section("schedule", "Plans over the day", blocks, ("timings",))


def _hours_lost(runs: Sequence[Recording], since: float, until: float) -> float:
    def lost(run: Recording) -> float:
        times = run.begin + run.interval * np.arange(len(run.time_loss) + 1)
        return float(np.ptp(np.interp((since, until), times, np.append(0, np.cumsum(run.time_loss.sum(axis=1))))))

    return fmean(map(lost, runs)) / HOUR


def _delay(runs: Runs) -> str:
    delay = Estimate.of(DELAY, whole_trips(runs))
    return f"{delay.mean:.1f} (one run)" if delay.ci95 is None else interval(delay.mean, delay.ci95, 1)


def counts(findings: Findings) -> Section | None:
    counted, days = findings.scenario.counts, findings.scenario.days
    if not (counted and counted.made):
        return None
    _, driven = as_driven(counted, findings.today[0])
    blocks: list[Block] = [
        f"The demand was made from counts of {len(counted.turns)} turns. By the vehicles' times of departure,"
        f" {counted.made}. As they drove in one run under the {findings.scenario.own_word} programs, {driven}."
        " A model is usually accepted at 85%."
    ]
    if matches := {(match.name, match.signal): match.by for match in counted.matches}:
        rows = [[name, findings.names.label(signal), by] for (name, signal), by in matches.items()]
        blocks.append(
            Table(("Counted junction", "In the network", "Matched by"), rows, (0, 1, 2), "Where the counts apply.")
        )
    if days:
        by_date = [
            [day.date, *(_delay(side.other_days[n :: len(days)]) for side in findings.sides)]
            for n, day in enumerate(days[: len(findings.before)])
        ]
        caption = (
            f"The demand is the mean of {len(counted.dates)} dates. Delay on single ones, in seconds a vehicle on whole"
            " trips, with its 95% interval."
        )
        blocks.append(Table(("Date", *(side.name for side in findings.sides)), by_date, caption=caption))
    return Section("counts", "The counts", blocks)
