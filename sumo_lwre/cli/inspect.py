"""The `inspect` verb."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from sumo_lwre.cli import options
from sumo_lwre.cli.console import print_doubts, print_files, print_json, print_table, say, show_progress
from sumo_lwre.report.street_tables import observed_table
from sumo_lwre.report.wording import clock

_BUSIEST_ENTRIES = 10
_MOST_TURNS = 64


@options.passing_on(options.OBSERVED, options.SEED)
def command(
    scenario: options.Input,
    detail: Annotated[bool, typer.Option("--detail", help="List every phase, link and movement too.")] = False,
    as_json: options.Json = False,
    **given: Any,
) -> None:
    """Show what was understood of a scenario, and which signals are left alone and why."""
    from sumo_lwre.workflows.inspect import inspect

    with show_progress() as progress:
        result = inspect(scenario, **given, progress=progress)
    if as_json:
        print_json(result.summary)
        return
    print_doubts(result.summary["doubts"])
    _print_overview(result.summary)
    _print_signals(result.summary["signals"])
    entries = list(result.summary["entries"].items())
    shown = entries if detail else entries[:_BUSIEST_ENTRIES]
    title = "Traffic enters on" if shown == entries else f"The {len(shown)} busiest of {len(entries)} entries"
    say()
    print_table(
        ("edge", "veh/h"), ((result.summary["entry_names"][edge], f"{flow:.0f}") for edge, flow in shown), title=title
    )
    if result.summary["counts"]:
        _print_counts(result.summary["counts"], detail=detail)
    if result.summary["observed"]:
        table = observed_table(result.summary["observed"])
        say()
        print_table(table.header, table.rows, text_columns=table.text_columns)
        say(table.caption)
    if detail:
        _print_detail(result.summary)
    if result.files:
        say()
        print_files(result.files)


def _print_overview(summary: dict[str, Any]) -> None:
    own, signals = summary["own_programs"], summary["signals"]
    timed = sum(not signal["left_alone"] for signal in signals)
    made_up = " (synthetic)" if summary["synthetic_demand"] else ""
    rows = {
        "Network": f"{summary['network']}, {summary['edges']} edges",
        "Routes": ", ".join(summary["routes"]),
        "Additional": ", ".join(summary["additional"]),
        "Options": " ".join(f"--{name} {value}" for name, value in summary["options"].items()),
        "Window": f"{summary['begin']:.10g} s to {summary['end']:.10g} s, in steps of {summary['step_length']:g} s",
        "Warm-up": f"{summary['warm_up']:g} s before it" if summary["warm_up"] else "",
        "Demand": f"{summary['vehicles']} vehicles{made_up}, {sum(summary['entries'].values()):.0f} veh/h",
        "Signals": f"{timed} to time, {len(signals) - timed} left alone",
        "Model": f"{len(summary['links'])} links, {len(summary['movements'])} movements",
        "In SUMO": f"{own['delay']:.1f} s of delay and {own['stops']:.2f} stops per vehicle, "
        f"{own['teleports']} teleports",
        "At the end": f"{own['arrived']} arrived, {own['driving']} driving, {own['waiting']} left waiting to enter, "
        f"{own['discarded']} discarded",
    }
    for name, text in rows.items():
        if text:
            say(f"{name + ':':<12}{text}")


def _print_signals(signals: list[dict[str, Any]]) -> None:
    def verdict(signal: dict[str, Any]) -> str:
        if signal["left_alone"]:
            return f"left alone: {signal['left_alone']}"
        if len(programs := {own["program"] for own in signal["schedule"]}) > 1:
            return f"timed for each of its WAUT's {len(programs)} programs"
        return f"timed: cycle {signal['shortest_cycle']:g} to {signal['longest_cycle']:g} s"

    if signals:
        say()
        print_table(
            ("signal", "type", "program", "cycle s", "offset s", "veh/h", ""),
            (
                (
                    s["label"],
                    s["type"],
                    s["program"],
                    f"{s['cycle']:g}",
                    f"{s['offset']:g}",
                    f"{s['flow']:.0f}",
                    verdict(s),
                )
                for s in signals
            ),
            text_columns=(0, 1, 2, 6),
        )


def _print_counts(counts: dict[str, Any], *, detail: bool) -> None:
    if counts["matches"]:
        say()
        rows = ((match["counted"], match["label"], match["by"]) for match in counts["matches"])
        print_table(("counted junction", "in the network", "matched by"), rows, text_columns=(0, 1, 2))
    _print_peaks(counts)
    turns = counts["turns"]
    shown = (
        turns
        if detail or len(turns) <= _MOST_TURNS
        else sorted(turns, key=lambda turn: -turn["geh"])[:_BUSIEST_ENTRIES]
    )
    say()
    print_table(
        ("turn", "from", "to", "counted", "made", "driven", "GEH"),
        (
            (
                *(" ".join(filter(None, (turn["label"], turn["movement"]))), turn["from"], turn["to"]),
                *(f"{turn['counted']:.0f}", turn["made"], turn["driven"], f"{turn['geh']:.1f}"),
            )
            for turn in shown
        ),
        title=f"Counts, {clock(counts['begin'])[:-3]} to {clock(counts['end'])[:-3]}"
        + ("" if shown is turns else f": the worst fits of {len(turns)} turns; --detail lists all"),
        text_columns=(0, 1, 2),
    )
    made, driven = (counts[key]["geh_under_5"] for key in ("made", "driven"))
    say(f"GEH is under 5 for {made:.0%} of hourly volumes as made, and for {driven:.0%} as driven in SUMO.")


def _print_peaks(counts: dict[str, Any]) -> None:
    def peak(junction: dict[str, Any]) -> tuple[str, str, str]:
        begin, factor = junction["peak_hour_begin"], junction["peak_hour_factor"]
        if begin is None:
            return "no whole hour", "", ""
        hour = f"{clock(begin)[:-3]} to {clock(begin + 3600)[:-3]}"
        return hour, f"{junction['peak_hour_volume']:.0f}", "" if factor is None else f"{factor:.2f}"

    say()
    print_table(
        ("junction", "vehicles counted", "peak hour", "in that hour", "peak-hour factor"),
        ((junction["name"], f"{junction['total']:.0f}", *peak(junction)) for junction in counts["junctions"]),
        text_columns=(0, 2),
    )
    if left_out := [f"{number:.0f} {what}" for what, number in counts["left_out"].items()]:
        say(f"Left out, over all times and dates: {', '.join(left_out)}.")


def _print_detail(summary: dict[str, Any]) -> None:
    say()
    print_table(
        ("signal", "phase", "state", "duration s", "shortest s", "longest s"),
        (
            (signal["id"], p, phase["state"], *(f"{phase[key]:g}" for key in ("duration", "shortest", "longest")))
            for signal in summary["signals"]
            for p, phase in enumerate(signal["phases"])
        ),
        title="Phases",
        text_columns=(0, 2),
    )
    say()
    columns = ("lanes", "length", "free_flow_time", "storage", "capacity", "flow")
    print_table(
        ("link", "lanes", "length m", "free flow s", "storage veh", "capacity veh/h", "flow veh/h"),
        ((link["id"], *(f"{link[key]:.0f}" for key in columns)) for link in summary["links"]),
        title="Links",
    )
    say()
    print_table(
        ("from", "to", "flow veh/h", "saturation veh/h", "signal", "green s", "foes"),
        (
            (
                m["from"],
                m["to"] or "(exit)",
                f"{m['flow']:.0f}",
                f"{m['saturation_flow']:.0f}",
                *((f"{m['signal']}[{m['link_index']}]", f"{m['green']:g}") if m["signal"] else ("", "")),
                len(m["yields_to"]) or "",
            )
            for m in summary["movements"]
        ),
        title="Movements",
        text_columns=(0, 1, 4),
    )
