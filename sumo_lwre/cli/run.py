"""The `run` command."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from sumo_lwre.cli import options
from sumo_lwre.cli.console import print_doubts, print_files, print_json, print_table, say, show_progress, warn


@options.passing_on(options.WEIGHTS)
def command(
    scenario: options.Input,
    plan: Annotated[
        Path | None,
        typer.Option(
            "--plan", metavar="FILE", help="A plan.json or plan.xlsx.", show_default="the scenario's own programs"
        ),
    ] = None,
    adaptive: Annotated[
        bool, typer.Option("--adaptive", help="Choose when each green ends while SUMO runs, starting from the plan.")
    ] = False,
    objective: Annotated[
        str, typer.Option(metavar="NAME[:EDGE,...]", help="What --adaptive minimises, as for optimize.")
    ] = "delay",
    scale: Annotated[
        float, typer.Option(metavar="FACTOR", help="Multiply the demand, unknown to the plan and the controller.")
    ] = 1.0,
    interval: Annotated[float, typer.Option(metavar="S", help="Seconds for each row of edges.csv.")] = 60.0,
    gui: Annotated[bool, typer.Option("--gui", help="Watch it in sumo-gui.")] = False,
    seed: Annotated[int | None, typer.Option(metavar="N", help="SUMO's seed.", show_default="as in plain sumo")] = None,
    as_json: options.Json = False,
    **given: Any,
) -> None:
    """Run a plan or adaptive control in SUMO, and record delay, occupancy and emissions."""
    from sumo_lwre.workflows.run import run

    with show_progress() as progress:
        result = run(
            scenario,
            **given,
            plan=plan,
            adaptive=adaptive,
            objective=objective,
            scale=scale,
            interval=interval,
            gui=gui,
            seed=seed,
            progress=progress,
        )
    if not as_json:
        print_doubts(result.summary["doubts"])
    for cap in result.summary["caps"]:
        if cap["remaining_g"] < 0:
            warn(f"Warning: this run broke the cap on {cap['cap']}, by {-cap['remaining_g']:.6g} g.")
    if as_json:
        print_json(result.summary)
    else:
        _show(result.summary)
        print_files(result.files)


def _show(summary: dict[str, Any]) -> None:
    rows = [
        ("Delay (s per vehicle)", f"{summary['delay']:.1f}"),
        ("Stops per vehicle", f"{summary['stops']:.2f}"),
        ("Vehicles", f"{summary['vehicles']:,}"),
        ("Arrived", f"{summary['arrived']:,}"),
        ("Still driving", f"{summary['driving']:,}"),
        ("Still waiting to enter", f"{summary['waiting']:,}"),
        ("Discarded", f"{summary['discarded']:,}"),
        ("Teleports", f"{summary['teleports']:,}"),
    ]
    if len(modes := summary["delay_by_mode"]) > 1:
        by_mode = ((f"Delay of {mode} (s)", f"{seconds:.1f}") for mode, seconds in modes.items())
        rows[1:1] = [("Delay (s per person)", f"{summary['person_delay']:.1f}"), *by_mode]
    print_table((f"Measured in SUMO, seed {summary['seed']}", summary["control"]), rows)
    say()
    fits = summary["occupancy_fit"]
    print_table(
        ("Pollutant", "Total (g)", "a (g/h per vehicle)", "b (g/h)", "R²"),
        ((name, f"{grams:,.1f}", *_fit(fits.get(name))) for name, grams in summary["emissions_g"].items()),
        title="Emissions, and each edge's aggregate emission rate against its occupancy N: AER = a N + b",
    )
    if summary["caps"]:
        say()
        keys = ("limit_g", "emitted_g", "remaining_g")
        caps = ((cap["cap"], *(f"{cap[key]:,.2f}" for key in keys)) for cap in summary["caps"])
        print_table(("Cap", "Limit (g)", "Emitted (g)", "Remaining (g)"), caps)
    if control := summary.get("adaptive"):
        mean, p99 = (1000 * control["decision_s"][key] for key in ("mean", "p99"))
        say(f"\n{control['decisions']:,} decisions took {mean:.1f} ms on average, and 99% took under {p99:.1f} ms.")
    say()


def _fit(fit: dict[str, float] | None) -> tuple[str, str, str]:
    return (f"{fit['slope']:.4g}", f"{fit['intercept']:.4g}", f"{fit['r2']:.2f}") if fit else ("-", "-", "-")
