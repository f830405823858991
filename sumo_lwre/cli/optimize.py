"""The `optimize` command."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from sumo_lwre.cli import options
from sumo_lwre.cli.console import print_doubts, print_files, print_json, print_table, say, show_progress, warn
from sumo_lwre.report.wording import clock, span
from sumo_lwre.runtime.interrupts import INTERRUPTED

STAGES = {
    "own": "Own programs",
    "milp": "MILP alone, before SUMO's corrections",
    "search": "Search alone, before SUMO's corrections",
    "single": "One timing all day",
    "sumo": "The plan returned",
}
MOST_NAMED = 5


@options.passing_on(options.SEARCH, options.SEED, options.WORKERS)
def command(
    context: typer.Context,
    scenario: options.Input,
    objective: Annotated[
        str,
        typer.Option(
            metavar="NAME[:EDGE,...]",
            help="delay, people, throughput, a pollutant (CO2, CO, HC, NOx, PMx, fuel), or equity:POLLUTANT:EDGES",
        ),
    ] = "delay",
    cap: Annotated[
        list[str] | None,
        typer.Option(
            metavar="POLLUTANT:EDGE[,...]=GRAMS|PERCENT%",
            help="At most this much on these edges or streets, on all, or near(SIGNAL,METRES). A percentage is of the"
            " own programs'. May be repeated.",
        ),
    ] = None,
    equity: Annotated[
        list[str] | None,
        typer.Option(
            metavar="POLLUTANT:EDGE,EDGE=GRAMS", help="The most by which two edges may differ. May be repeated."
        ),
    ] = None,
    confidence: Annotated[
        float, typer.Option(metavar="P", help="The share of SUMO runs in which each cap must hold; 0.5 caps the mean.")
    ] = 0.97,
    method: Annotated[
        Literal["auto", "milp", "search"], typer.Option(help="The MILP and the search, or only one of them.")
    ] = "auto",
    day_plans: Annotated[
        int | None, typer.Option(metavar="N", help="At most N timings for each signal, switched by the time of day.")
    ] = None,
    exact: Annotated[bool, typer.Option("--exact", help="Forbid holding in the step-level MILP. Slow.")] = False,
    respect_max_dur: Annotated[bool, typer.Option("--respect-max-dur", help="Keep each phase's maxDur.")] = False,
    repeat: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Do the work of this summary.json again, for the same plan.")
    ] = None,
    as_json: options.Json = False,
    **given: Any,
) -> None:
    """Find a signal plan with less delay, within emission caps, and check it in SUMO."""
    from sumo_lwre.workflows.optimize import optimize

    if getattr(context.get_parameter_source("timing"), "name", "") == "DEFAULT":
        del given["timing"]  # the default depends on the scenario
    with show_progress() as progress:
        result = optimize(
            scenario,
            **given,
            method=method,
            objective=objective,
            caps=cap or (),
            equity=equity or (),
            confidence=confidence,
            day_plans=day_plans,
            exact=exact,
            respect_max_dur=respect_max_dur,
            repeat=repeat,
            progress=progress,
        )
    summary = result.summary
    if not as_json:
        print_doubts(summary["doubts"])
    for warning in summary["warnings"]:
        warn(f"Warning: {warning}")
    if as_json:
        print_json(summary)
    else:
        _show(summary)
        print_files(result.files)
        say("\nRun the plan in SUMO:")
        say(f"  {summary['sumo_command']}")
    if result.interrupted:
        checked = "SUMO has checked it" if summary["checked"] else "SUMO has not checked it"
        if summary["checked"] and not summary["checked_on_fresh_seeds"]:
            checked += ", though not on fresh seeds"
        warn(f"Interrupted. The best plan so far is kept; {checked}.")
        raise typer.Exit(INTERRUPTED)


def _show(summary: dict[str, Any]) -> None:
    if summary["synthetic_demand"]:
        say("These figures rest on a made-up demand. Give your own with -r or --counts.\n", style="bold yellow")
    if summary["kept_own_programs"]:
        say(f"The scenario's own programs are kept: {summary['kept_because']}.\n", style="bold")
    if summary["would_lose"]:
        say("Under the best of those, these would lose:")
        for loser in summary["would_lose"][:MOST_NAMED]:
            say(f"  {loser['text']}")
        say("To allow that, give --rules a file with [fairness] and enforce = false, or wider limits.\n")
    _show_days(summary)
    if summary["dates"]:
        rows = (_row(own["date"], own["whole_trips"]["delay"]) for own in summary["dates"])
        print_table(("On single dates: delay (s)", "Before", "After", "Change"), rows)
        say()
    if summary["caps"]:
        _show_caps(summary["caps"])
    if len(summary["stages"]) > 1:
        stages = ((STAGES[s["stage"]], number(s["sumo_delay"]), number(s["model_delay"])) for s in summary["stages"])
        print_table(("Separate plans: delay (s) in one run", "SUMO", "Model"), stages)
        say()
    for solved in [solved for solved in summary["milp"] if solved["returned"] and solved["meets_caps"]][-1:]:
        gap = "" if solved["gap"] is None else f", with a gap of {solved['gap']:.2%}"
        say(f"The plan is from the MILP for {solved['about']}.")
        say(f"The solver's status on that model, not in SUMO: {solved['status']}{gap}.")
    if summary["periods"]:
        periods = (
            (clock(p["begin"])[:-3], p["plan"], span(p["cycles"][0], p["cycles"][-1])) for p in summary["periods"]
        )
        print_table(("From", "Plan", "Cycles (s)"), periods)
        say()
    _show_signals(summary)
    _show_phasing(summary)


def _show_days(summary: dict[str, Any]) -> None:
    """Print what SUMO measured on whole trips: first on the demand that the plan is for."""
    tables = [
        (summary["whole_trips"], "Whole trips in SUMO", "seed", "the given day"),
        (summary["other_days"]["whole_trips"], "The same on other days", "day", "another day"),
    ]
    if summary["demand"] == "typical":
        tables = [
            (summary["other_days"]["whole_trips"], "Whole trips in SUMO", "day", "another day"),
            (summary["whole_trips"], "The same on the given day", "seed", "the given day"),
        ]
    for measured, title, unit, day in tables:
        if count := len(measured["seeds"]):
            _show_measured(measured, summary["objective"], f"{title}, {count} {unit}{'s' if count > 1 else ''}")
            say("" if count > 1 else f"One {unit} cannot tell a change from noise; validate measures more.\n")
        elif not summary["interrupted"]:
            say(f"There was no time to run the plan on {day}.\n")
    if summary["objective"].startswith("throughput") and summary["measured"]["seeds"]:
        within = _row(summary["objective"], summary["measured"]["objective"])
        print_table(("Objective, within the window", "Before", "After", "Change"), [within])
        say()


def _show_signals(summary: dict[str, Any]) -> None:
    timed = [signal for signal in summary["signals"] if signal["timed"]]
    if timed:
        say(f"Timed {len(timed)} of {len(summary['signals'])} signals:")
    for control in dict.fromkeys(signal["control"] for signal in timed):
        alike = [signal for signal in timed if signal["control"] == control]
        cycles = sorted({cycle for signal in alike for cycle in signal["cycles"]})
        span = f"{cycles[0]:g}" + (f" to {cycles[-1]:g}" if len(cycles) > 1 else "")
        line = f"  {len(alike)} {control}" + ("" if ", free" in control else f", cycle {span} s")
        if varying := sum(signal["timings"] > 1 for signal in alike):
            line += f"; {varying} change over time"
        if rephased := sum(signal["rephased"] for signal in alike):
            line += f"; {rephased} with other stages"
        say(line)
    left_alone: dict[str, list[str]] = {}
    for signal in summary["signals"]:
        if not signal["timed"] and (timed or signal["reason"] != "its own program is kept"):
            left_alone.setdefault(signal["reason"], []).append(signal["name"])
    for reason, names in left_alone.items():
        more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
        say(f"Left alone, as {reason}: {', '.join(names[:MOST_NAMED])}{more}")
    say()


def _show_phasing(summary: dict[str, Any]) -> None:
    names = {signal["id"]: signal["name"] for signal in summary["signals"]}
    rows = [
        (
            f"{names[turn['signal']]}: {turn['turn']}",
            *(f"{turn[key]:.0f}" for key in ("veh_per_h", "opposing_veh_per_h", "opposing_lanes")),
            f"{3.6 * turn['opposing_speed']:.0f}",
            "protect it" if turn["needs_protection"] else "",
        )
        for turn in summary["unprotected_turns"]
    ]
    if rows:
        print_table(("Turns that lose their protected green", "veh/h", "Opposing", "Lanes", "km/h", "Guidance"), rows)
        say()
    if hint := summary["phasing_hint"]:
        say(f"{hint[0].upper()}{hint[1:]}.\n")


def _show_measured(measured: dict[str, Any], objective: str, heading: str) -> None:
    rows = [_row("Delay (s per vehicle)", measured["delay"])]
    if "person_delay" in measured:
        rows.append(_row("Delay (s per person)", measured["person_delay"]))
    rows += [_row(f"  of {mode}", own) for mode, own in measured.get("delay_by_mode", {}).items()]
    rows.append(_row("Stops per vehicle", measured["stops"]))
    for name, unit, scale in (("CO2", "kg", 1000), ("NOx", "g", 1)) if "emissions_g" in measured else ():
        own = measured["emissions_g"][name]
        emitted = own["before"] or own["after"]
        rows.append(_row(f"{name} ({unit})", own, scale) if emitted else (f"No {name} is emitted", "", "", ""))
    if "objective" in measured and objective != "people":
        rows.insert(0, _row(f"Objective: {objective}", measured["objective"]))
    unfinished = {"driving": "Still driving after half an hour more", "waiting": "Still waiting to enter then"}
    for name, title in (unfinished | {"discarded": "Discarded", "teleports": "Teleports"}).items():
        if measured[name]["before"] or measured[name]["after"]:
            rows.append(_row(title, measured[name]))
    print_table((heading, "Before", "After", "Change ± 95%" if len(measured["seeds"]) > 1 else "Change"), rows)


def _row(title: str, own: dict[str, Any], scale: float = 1) -> tuple[str, str, str, str]:
    change = "" if own["change_percent"] is None else f"{own['change_percent']:+.1f}%"
    if change and own["change_half_width"] is not None:
        change += f" ± {100 * own['change_half_width'] / abs(own['before']):.1f}"
    return title, number(own["before"] / scale), number(own["after"] / scale), change


def _show_caps(caps: list[dict[str, Any]]) -> None:
    keys = ("limit_g", "robust_worst_case_g", "measured_g", "uncapped_g")
    rows = (
        (c["name"], *(number(c[key]) for key in keys), f"{c['runs_held']} of {c['runs']}", f"{c['chance']:.1%}")
        for c in caps
    )
    print_table(("Cap (g)", "Limit", "Worst case", "Measured", "Uncapped", "Runs held", "Chance"), rows)
    cost, free = caps[0]["whole_trips"]["delay_cost"], caps[0]["whole_trips"]["uncapped_delay"]
    say(f"Cost in delay: {cost:+.1f} s per vehicle on whole trips, against {free:.1f} s under {caps[0]['baseline']}.")
    for cap in caps:
        whole = cap["whole_trips"]
        if "elsewhere_change_g" in whole:
            rises = [f"{whole['edge_names'][edge]} +{number(g)}" for edge, g in whole["largest_rises_g"].items()]
            most = f"; most on {', '.join(rises)}" if rises else ""
            change = f"{whole['elsewhere_change_g']:+,.1f} g"
            say(f"{cap['name']}: other streets change by {change} against {cap['baseline']}{most}")
    say()


def number(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.1f}" if abs(value) >= 10 else f"{value:.3g}"
