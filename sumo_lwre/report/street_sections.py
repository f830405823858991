"""The sections on those who use the streets, and on the signals."""

from __future__ import annotations

from collections.abc import Sequence

from sumo_lwre.model.people import Group
from sumo_lwre.report.bands import band_share
from sumo_lwre.report.blocks import Block, Picture, Section
from sumo_lwre.report.findings import Findings
from sumo_lwre.report.plot_map import signal_spots
from sumo_lwre.report.plot_signals import splits_figure, time_space_figure
from sumo_lwre.report.sheets.key_map import key_map
from sumo_lwre.report.sheets.sheet import Sheet, overview
from sumo_lwre.report.street_tables import observed_table
from sumo_lwre.report.style import png
from sumo_lwre.report.wording import Remark, Table, cap_letter, clock, number, share
from sumo_lwre.scoring.fairness import Burden

MOST_SIGNALS_DRAWN = 12
MOST_LOSERS, MOST_WINNERS = 8, 3


def gains_and_losses(findings: Findings) -> Section | None:
    if findings.plan is None:
        return None
    limits, burdens = findings.rules.fairness, findings.burdens
    blocks: list[Block] = []
    if modes := [item for key, item in findings.comparisons.items() if key.startswith("delay_")]:
        readings = {"lower": Remark("gain", "good"), "higher": Remark("lose", "bad")}
        rows: list[list[str | Remark]] = [
            [
                item.key.removeprefix("delay_").capitalize(),
                *_change(item.before.mean, (item.after or item.before).mean),
                readings.get(item.trend, Remark("within noise")),
            ]
            for item in modes
        ]
        blocks.append(Table(("Mode", "Before", "After", "Change", "Reading"), rows, (0, 4), "Delay in seconds each."))
    ranked = sorted(burdens, key=lambda burden: (not burden.over, burden.before - burden.after))
    approaches = [b for b in ranked if b.over or (isinstance(b.who, Group) and b.who.edge)]
    if approaches:
        losers = [b for b in approaches if b.after > b.before][:MOST_LOSERS]
        winners = [b for b in approaches if b.after < b.before][-MOST_WINNERS:]
        blocks += [
            f"An approach to a signal with {limits.fewest_vehicles:g} vehicles or more may have"
            f" {limits.approach_factor:g} times the larger of {limits.failing_delay:g} s and its delay before."
            f" Walkers, and buses and trams, may lose {limits.mode_factor - 1:.0%} or {limits.mode_seconds:g} s,"
            f" whichever is more. Of {len(burdens)} such groups, {sum(b.after < b.before for b in burdens)} gain and"
            f" {sum(b.over for b in burdens)} end over their limit.",
            Table(
                ("Approach", "Before", "After", "Change", "Limit", "Reading"),
                [_burden_row(findings, burden) for burden in (*losers, *winners)],
                (0, 5),
                "The approaches that lose most, and those that gain most. Delay is in seconds a vehicle, counted all"
                " the way from the signal before.",
            ),
        ]
    return Section("fairness", "Who gains and who loses", blocks, ("groups",)) if blocks else None


def _change(before: float, after: float) -> list[str]:
    return [f"{before:.1f}", f"{after:.1f}", number(after - before, 1, signed=True)]


def _burden_row(findings: Findings, burden: Burden) -> list[str | Remark]:
    reading = Remark("gains", "good") if burden.after < burden.before else Remark("loses, within the limit")
    reading = Remark("over the limit", "bad") if burden.over else reading
    return [burden.name(findings.names), *_change(burden.before, burden.after), f"{burden.limit:.1f}", reading]


def signals(findings: Findings, sheets: Sequence[Sheet]) -> Section | None:
    if not sheets:
        return None
    roads, spots = findings.scenario.roads, signal_spots(findings.scenario.roads)
    marks = [(s.number, spots[s.signal.id], s.whole[-1].level) for s in sheets if s.signal.id in spots]
    caps = [(cap_letter(n), check.cap.edges) for n, check in enumerate(findings.caps) if check.cap.edges]
    caption = (
        "Each number links to that signal's sheet. Its colour is the level of service"
        f"{' under the plan' if findings.plan else ''}: green for A to C, amber for D, red for E and F. North is up."
    )
    caption += " Capped streets are yellow, with the cap's letter." if caps else ""
    blocks: list[Block] = [Picture(key_map(roads, marks, caps), caption), overview(sheets)]
    return Section("signals", "The signals", blocks, ("movements", "timings"))


def observations(findings: Findings) -> Section | None:
    if not findings.observed:
        return None
    table = observed_table([check.summary() for check in findings.field_checks])
    return Section("observed", "The simulation against the street", [table], ("observed",))


def splits(findings: Findings) -> Section | None:
    timings = findings.plan.timings if findings.plan else {}
    varying = [
        signal for signal in findings.signals if signal.id in timings and len(timings[signal.id].parts[0].blocks) > 1
    ]
    if not varying:
        return None
    drawn = sorted(varying[:MOST_SIGNALS_DRAWN], key=lambda signal: findings.names.signal(signal.id))
    which = "each signal" if len(drawn) == len(varying) else f"the {len(drawn)} busiest of {len(varying)} signals"
    caption = f"The stages of {which} whose timing changes, cycle by cycle. The height of the stack is the cycle time."
    return Section("splits", "Green splits over time", [Picture(png(splits_figure(findings, drawn)), caption)])


def time_space(findings: Findings) -> Section | None:
    title, first = "Time\N{EN DASH}space diagram", findings.sides[0].trace
    if first is None:
        return None
    blocks: list[Block] = [
        "Unless another was named, the corridor is the way through the signals that most traffic shares."
        " Each line is one vehicle in SUMO,"
        " and the bars are the signal states that SUMO showed. A vehicle that drives at the speed limit inside a green"
        f" band meets no red. This is the busiest part of one run: {clock(first.begin)} to {clock(first.end)},"
        f" seed {first.seed}."
    ]
    for corridor in findings.corridors:
        count = len(corridor.signals)
        caption = f"{corridor.heading.capitalize()}, through 1 signal."
        if count > 1:
            caption = f"{corridor.title(findings.names)}, through {count} signals."
            shares = (f"{share(band_share(corridor, s.trace))} ({s.name.lower()})" for s in findings.sides if s.trace)
            caption += f" Share of the time in the through band: {', '.join(shares)}."
        blocks.append(Picture(png(time_space_figure(findings, corridor)), caption))
    return Section("corridor", title, blocks, ("trajectories", "signal-states"))
