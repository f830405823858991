"""The report's sections: what each says, shows and tabulates."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from sumo_lwre.model.people import Group
from sumo_lwre.model.signals import Signal, is_green_stage
from sumo_lwre.report.agreement import GOOD_SHARE
from sumo_lwre.report.bands import band_share
from sumo_lwre.report.comparison import pollutant_name
from sumo_lwre.report.findings import Findings
from sumo_lwre.report.plot_emissions import agreement_figure, caps_figure, fit_figure
from sumo_lwre.report.plot_map import map_figure
from sumo_lwre.report.plot_signals import splits_figure, time_space_figure
from sumo_lwre.report.settings import settings_of
from sumo_lwre.report.style import label, png
from sumo_lwre.report.summary import cap_summary, fit_summary
from sumo_lwre.report.summary_tables import cap_table, fit_table
from sumo_lwre.report.wording import Remark, Table, clock, mass, share, span

MOST_CAPS_DRAWN = 8
MOST_SIGNALS_DRAWN = 12
MOST_SIGNALS_LISTED = 40
MOST_EDGES_LISTED = 5
MOST_GROUPS_LISTED = 10
BETWEEN_GREENS = "\N{NO-BREAK SPACE}/\N{NO-BREAK SPACE}"


@dataclass(frozen=True)
class Picture:
    png: bytes = field(repr=False)
    caption: str


Block = str | Remark | Table | Picture


@dataclass(frozen=True)
class Section:
    """A string is a paragraph, and a remark a call-out. `files` hold the section's numbers."""

    key: str
    title: str
    blocks: list[Block]
    files: tuple[str, ...] = ()


def sections(findings: Findings) -> list[Section]:
    return [make(findings) for make in (_fairness, _fits, _agreement, _caps, _map, _splits, _corridor)]


def _fairness(findings: Findings) -> Section:
    title, burdens, limits = "Who gains and who loses", findings.burdens, findings.rules.fairness
    if not burdens:
        return Section(
            "fairness", title, ["No group is large enough to judge." if findings.plan else "No plan was given."]
        )
    rows: list[list[str | Remark]] = [
        [
            findings.street(b.who.edge) if isinstance(b.who, Group) and b.who.edge else str(b.who).capitalize(),
            *(f"{seconds:.1f}" for seconds in (b.before, b.after, b.limit)),
            Remark("over the limit", "bad") if b.over else Remark("within it"),
        ]
        for b in burdens[:MOST_GROUPS_LISTED]
    ]
    blocks: list[Block] = [
        f"An approach to a signal with {limits.fewest_vehicles:g} vehicles or more may have {limits.approach_factor:g}"
        f" times the larger of {limits.failing_delay:g} s and its existing delay. Walkers, and buses and trams, may"
        f" lose {limits.mode_factor - 1:.0%} or {limits.mode_seconds:g} s, whichever is more. Of {len(burdens)} such"
        f" groups, {sum(b.after < b.before for b in burdens)} gain and"
        f" {sum(b.over for b in burdens)} end over their limit.",
        Table(
            ("Approach or group", "Existing", "Plan", "Limit", "Reading"),
            rows,
            (0, 4),
            "Delay in seconds of the groups nearest to their limits. An approach's is counted from the signal before.",
        ),
    ]
    return Section("fairness", title, blocks, ("groups",))


def _fits(findings: Findings) -> Section:
    calibration = findings.calibration
    tested = (
        "on this report's runs, which it was not fitted to"
        if findings.calibration_name
        else "on runs left out of the fit"
    )
    remarks = [text for pollutant in calibration.fits for text in calibration.remarks(pollutant)]
    remarks += [
        text for c in findings.caps if c.cap.edges for text in calibration.warnings(c.cap.pollutant, c.cap.edges)
    ]
    blocks: list[Block] = [
        "To plan for emissions, the optimiser estimates a street's aggregate emission rate (AER) from the number of"
        " vehicles on it, and where that helps, from the distance they drive. This section tests that estimate. The"
        " results above do not rest on it: SUMO measured them vehicle by vehicle.",
        Picture(
            png(fit_figure(findings)),
            f"AER against occupancy on {findings.street(findings.focus_edge)}, the"
            f" {'capped ' if any(c.cap.edges for c in findings.caps) else ''}edge with the most delay."
            f" Each dot is {calibration.interval:g} s of one run.",
        ),
        fit_table(
            fit_summary(calibration),
            caption=f"The fit on all edges, tested {tested}. Coverage is the share of samples inside the band; errors"
            " are those of totals over the window. What is due to delay is about the most that timing could save.",
        ),
        *(Remark(text, "caution") for text in dict.fromkeys(remarks)),
    ]
    return Section("fit", "Emission rate against occupancy", blocks, ("fits",))


def _agreement(findings: Findings) -> Section:
    pollutant = findings.pollutants[0]
    rows = []
    for side in findings.sides:
        found = side.agreement
        pairs = (found.counts, found.occupancy, found.emissions[pollutant])
        errors = [f"{share(pair.error, 1)} ({share(pair.bias, 1, signed=True)})" for pair in pairs]
        rows.append([side.name, str(len(found.edges)), share(found.geh_share, 1), *errors])
    name, responsive = pollutant_name(pollutant), any(side.runs[0].shown for side in findings.sides)
    blocks: list[Block] = [
        "Plans are searched for on a fast link transmission model (LTM) and then checked in SUMO. Here is that model"
        " beside SUMO, as built from the network and the first run's routes, before the corrections that the optimiser"
        " makes to it."
        + (" Actuated and NEMA signals have the greens that they showed in the first run." if responsive else ""),
        Picture(png(agreement_figure(findings)), "The model against the mean of SUMO's runs. Each dot is one edge."),
        Table(
            ("Programs", "Edges", "GEH under 5", "Error in counts", "Error in occupancy", f"Error in {name}"),
            rows,
            caption="The edges' absolute errors as a share of SUMO's total and, in brackets, the error of the total."
            " The model counts a vehicle inside a junction towards the next edge and SUMO does not, so the model reads"
            " high on very short edges.",
        ),
    ]
    blocks += [
        Remark(
            f"{side.name}: only {share(good, 1)} of the edges have a GEH under 5, where {share(GOOD_SHARE)} is the"
            " usual mark. The model misses something here; rely on SUMO's figures.",
            "caution",
        )
        for side in findings.sides
        if (good := side.agreement.geh_share) is not None and good < GOOD_SHARE
    ]
    return Section("model", "The traffic model against SUMO", blocks, ("model",))


def _caps(findings: Findings) -> Section:
    title = "Emission caps against measured values"
    if not findings.caps:
        return Section(
            "caps",
            title,
            [
                "The plan was made without emission caps."
                if findings.plan
                else "No plan was given, so there are no caps."
            ],
        )
    some = f" The first {MOST_CAPS_DRAWN} caps are drawn." if len(findings.caps) > MOST_CAPS_DRAWN else ""
    blocks: list[Block] = [
        cap_table(
            map(cap_summary, findings.caps),
            caption="Totals over the window on the capped edges. Elsewhere is the change in the rest of the network.",
        ),
        Picture(
            png(caps_figure(findings, MOST_CAPS_DRAWN)), f"Each dot is one run; left of the line, the cap holds.{some}"
        ),
    ]
    return Section("caps", title, blocks, ("caps",))


def _map(findings: Findings) -> Section:
    blocks: list[Block] = []
    for pollutant in findings.pollutants:
        name, totals = pollutant_name(pollutant), findings.edge_change(pollutant)
        if findings.plan is None:
            blocks.append(Picture(png(map_figure(findings, pollutant)), f"{name} over the window, by edge."))
            continue
        change = totals.clear_change
        falls, rises, size = change[change < 0], change[change > 0], float(np.abs(change).max(initial=0))
        blocks += [
            f"{name} clearly falls on {len(falls)} of the {int((totals.before + totals.after > 0).sum())} edges that"
            f" emit any, by {mass(-falls.sum(), size)} in all. It clearly rises on {len(rises)}, by"
            f" {mass(rises.sum(), size)}. A change is clear if it is beyond the noise and over 1%; up to one edge in"
            " twenty may show one by chance.",
            Picture(png(map_figure(findings, pollutant)), f"Change in {name} by edge. Blue is less, red is more."),
        ]
        order = np.argsort(change)
        listed = [e for e in order[:MOST_EDGES_LISTED] if change[e] < 0]
        listed += [e for e in order[-MOST_EDGES_LISTED:] if change[e] > 0]
        rows: list[list[str | Remark]] = [
            [
                findings.street(totals.edges[e]),
                mass(totals.before[e], size),
                mass(totals.after[e], size),
                f"{mass(change[e], size, signed=True).split()[0]} ± {mass(totals.half_width[e], size)}",
                Remark(
                    share(change[e] / totals.before[e] if totals.before[e] else None, signed=True),
                    "good" if change[e] < 0 else "bad",
                ),
            ]
            for e in listed
        ]
        if rows:
            header = ("Edge", "Existing", "Plan", "Change", "Relative")
            blocks.append(Table(header, rows, caption=f"The largest falls and rises in {name}."))
    return Section("map", "Where emissions change" if findings.plan else "Where emissions arise", blocks, ("edges",))


def _splits(findings: Findings) -> Section:
    signals = findings.signals
    blocks: list[Block] = []
    if signals:
        drawn, listed = (
            sorted(signals[:most], key=lambda s: s.id) for most in (MOST_SIGNALS_DRAWN, MOST_SIGNALS_LISTED)
        )
        which = "each signal" if len(drawn) == len(signals) else f"the {len(drawn)} busiest of {len(signals)} signals"
        caption = f"The stages of {which}, cycle by cycle. The height of the stack is the cycle time."
        if any(signal.kind != "static" for signal in drawn) or (findings.plan and findings.plan.responsive):
            caption += " Actuated and NEMA programs are drawn at their nominal durations."
        blocks += [
            Picture(png(splits_figure(findings, drawn)), caption),
            Table(
                ("Signal", "Programs", "Control", "Cycle", "Offset", "Greens"),
                [row for signal in listed for row in _timing_rows(findings, signal)],
                range(6),
                f"Timings{'' if len(listed) == len(signals) else f' of the {len(listed)} busiest signals'} in seconds,"
                " with the greens in the order of the stages, or by NEMA phase. A range means that detectors or the"
                " time of day change the value. Offsets are SUMO's, and are those of the first cycle.",
            ),
        ]
    else:
        blocks.append("The network has no signal that can be timed.")
    if alone := [[signal.id, signal.left_alone] for signal in findings.scenario.signals if signal.left_alone]:
        caption = f"Signals that are left as they are ({len(alone)})."
        blocks.append(Table(("Signal", "Reason"), alone[:MOST_SIGNALS_LISTED], (0, 1), caption))
    return Section("splits", "Green splits over time", blocks, ("timings",))


def _timing_rows(findings: Findings, signal: Signal) -> Iterator[list[str]]:
    for side, plan in zip(findings.sides, findings.plans, strict=True):
        start = [label(signal.id) if side is findings.sides[0] else "", side.name]
        if side is not findings.sides[0] and signal.id not in plan.timings:
            yield [*start, "kept", "", "", ""]
            continue
        own = settings_of(signal, plan, findings.scenario.begin, findings.end)
        cycles = [own.cycle or 0.0] if own.rings else own.timing.cycles(findings.end).sum(axis=1)
        greens = (
            (f"{phase.phase}:\N{NO-BREAK SPACE}" if own.rings else "") + span(phase.least, phase.most)
            for phase in own.phases
            if is_green_stage(phase.state)
        )
        timed = ["", ""] if own.offset is None else [span(min(cycles), max(cycles)), f"{own.offset:g}"]
        yield [*start, own.control, *timed, (", " if own.rings else BETWEEN_GREENS).join(greens)]


def _corridor(findings: Findings) -> Section:
    title, first = "Time\N{EN DASH}space diagram of the main corridor", findings.sides[0].trace
    if first is None:
        return Section("corridor", title, ["No vehicle passes a signal, so there is no corridor to draw."])
    blocks: list[Block] = [
        "The main corridor is the way through the signals that most traffic shares. Each line is one vehicle in SUMO,"
        " and the bars are the signal states that SUMO showed. A vehicle that drives at the speed limit inside a green"
        f" band meets no red. This is the busiest part of one run: {clock(first.begin)} to {clock(first.end)},"
        f" seed {first.seed}."
    ]
    for corridor in findings.corridors:
        count = len(corridor.signals)
        caption = f"{corridor.heading.capitalize()}, through {count} signal{'s' if count > 1 else ''}."
        if count > 1:
            shares = (f"{share(band_share(corridor, s.trace))} ({s.name.lower()})" for s in findings.sides if s.trace)
            caption += f" Share of the time in the through band: {', '.join(shares)}."
        blocks.append(Picture(png(time_space_figure(findings, corridor)), caption))
    return Section("corridor", title, blocks, ("trajectories", "signal-states"))
