"""Sentences for the report's first page: what a plan changes, its corridors, its reserve, and what it all rests on."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from sumo_lwre.model.doubts import as_driven
from sumo_lwre.model.outside_programs import OutsidePrograms, retimed
from sumo_lwre.model.plan import Plan
from sumo_lwre.report.findings import Findings
from sumo_lwre.report.settings import programs_of
from sumo_lwre.report.wording import Remark, interval, minutes, span
from sumo_lwre.scoring.reserve import Reserve
from sumo_lwre.scoring.travel import Travel

MOST_CORRIDORS = 4  # directions that get a sentence
NOTABLE_WAIT = 5.0  # seconds


def what_changes(findings: Findings) -> Iterator[Remark]:
    """Say how many signals are retimed, and what becomes of their cycles and their kind of control."""
    plan, scenario = findings.plan, findings.scenario
    if plan is None:
        return
    count, total = len(retimed(plan)), len(scenario.signals)
    every = {1: "The signal", 2: "Both signals"}.get(total, f"All {total} signals")
    which = every if count == total else f"{count} of {total} signals"
    get = "gets" if count == 1 else "get"
    if not count:
        yield Remark(f"Every signal keeps its {scenario.own_word} program.")
        return
    if isinstance(plan, OutsidePrograms):
        yield Remark(f"{which} {get} programs from {findings.plan_name}.")
        return
    timed = [signal for signal in scenario.signals if signal.id in plan.timings]
    days = [[programs_of(signal, own, scenario, findings.end) for signal in timed] for own in (Plan(), plan)]
    before, after = ([one.settings for day in side for one in day] for side in days)
    controls = Counter((old[0].settings.control, new[0].settings.control) for old, new in zip(*days, strict=True))
    old, new = ([cycle.cycle for own in side for cycle in own.cycles] for side in (before, after))
    text = f"{which} {get} new timings."
    if new:
        was = f", in place of {span(min(old), max(old))} s" if old else ""
        same = old and span(min(old), max(old)) == span(min(new), max(new))
        text += f" Cycles last {span(min(new), max(new))} s{', as before' if same else was}."
    for (old_control, new_control), changed in controls.most_common():
        if old_control != new_control:
            text += f' {changed} go{"es" if changed == 1 else ""} from "{old_control}" to "{new_control}".'
    yield Remark(text)
    if plan.periods:
        yield Remark(f"{len({period.number for period in plan.periods})} plans take turns by the time of day.")
    if any(own.added_detectors for own in after):
        yield Remark("Some signals need detectors that they do not have. Their sheets say so.")


def corridor_points(findings: Findings) -> Iterator[Remark]:
    for travel in findings.travel[:MOST_CORRIDORS]:
        yield _corridor_point(travel, travel.corridor.title(findings.names))


def _corridor_point(travel: Travel, title: str) -> Remark:
    time, stops, wait = travel.time, travel.stops, travel.entry_delay
    if not (time.after and time.percent and stops.after):
        return Remark(f"{title} takes {minutes(time.before.mean)}, with {stops.before.mean:.1f} stops.")
    spread = f"{interval(time.percent.mean, time.percent.half_width, 0, signed=True)}%"
    text = f"{title} takes {minutes(time.after.mean)}"
    if time.trend in ("same", "unclear"):
        text += ", as before" if time.trend == "same" else f", a change ({spread}) within the noise"
    else:
        text += f" in place of {minutes(time.before.mean)} ({spread})"
    if stops.trend in ("lower", "higher"):
        text += f". Stops go from {stops.before.mean:.1f} to {stops.after.mean:.1f}"
    trend = time.trend
    if wait.change and wait.trend in ("lower", "higher") and abs(wait.change.mean) > NOTABLE_WAIT:
        more = "more" if wait.trend == "higher" else "less"
        text += f". Drivers lose {abs(wait.change.mean):.0f} s {more} at its first signal"
        trend = travel.with_entry.trend
    return Remark(f"{text}.", "good" if trend == "lower" else "bad" if trend == "higher" else "plain")


def reserve_points(findings: Findings) -> Iterator[Remark]:
    """Say how much growth the last side bears, and beside that the own programs."""
    own, reserve = findings.sides[0].reserve, findings.sides[-1].reserve
    if own is None or reserve is None:
        return
    word, names = findings.scenario.own_word, findings.names
    subject, bears = ("The plan", "bears") if findings.plan else (f"The {word} programs", "bear")
    then = f" At {reserve.fails_at}%, {names.approach(reserve.next_to_fail)} fails." if reserve.fails_at else ""
    if reserve.failing_now:
        text = f"{subject} {bears} no growth, since {_failing(reserve.failing_now, findings)} already."
        text += then.replace("%,", "% more traffic,").replace(" fails.", " fails too.")
    else:
        text = f"{subject} {bears} {growth_borne(reserve)} growth in traffic.{then}"
    if findings.plan:
        text += f" The {word} programs bear {growth_borne(own)}."
    yield Remark(text)


def growth_borne(reserve: Reserve) -> str:
    """Return the growth as a percentage in words, or "none" if an approach fails without any."""
    if reserve.failing_now:
        return "none"
    if reserve.fails_at is None:
        return f"at least {reserve.borne}%"
    return f"{reserve.borne}%" if reserve.borne else f"under {reserve.fails_at}%"


def _failing(edges: Sequence[str], findings: Findings) -> str:
    worst, others = findings.names.approach(edges[0]), len(edges) - 1
    return f"{worst} and {others} other approach{'es' if others > 1 else ''} fail" if others else f"{worst} fails"


def grounds(findings: Findings) -> Iterator[Remark]:
    """Say what the figures rest on, and against what the simulation was checked."""
    scenario = findings.scenario
    text = f"The figures are simulated: means of {len(findings.before)} runs in SUMO, ± their 95% intervals."
    if scenario.growth != 1:
        text += f" They are for {scenario.growth:g} times today's traffic."
    yield Remark(text)
    checks = [check for check in findings.field_checks if check.simulated is not None]
    text = "The simulation was not checked against travel times or queues from the street."
    if checks:
        met = sum(not check.missed for check in checks)
        text = f"The simulation meets {met} of {len(checks)} measurements from the street."
    if scenario.counts:
        text += f" Against the counts, {as_driven(scenario.counts, findings.today[0])[1]}."
    yield Remark(text)
