"""The `tradeoff` command."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from sumo_lwre.cli import options
from sumo_lwre.cli.console import print_doubts, print_files, print_json, print_table, say, show_progress, warn
from sumo_lwre.cli.optimize import number


@options.passing_on(options.SEARCH, options.SEED, options.WORKERS)
def command(
    scenario: options.Input,
    pollutant: Annotated[
        str,
        typer.Option(
            metavar="NAME[:EDGE,...]",
            help="The pollutant, on these edges or streets, near(SIGNAL,METRES), or everywhere.",
        ),
    ] = "CO2",
    points: Annotated[int, typer.Option(metavar="N", help="The most plans on the curve.")] = 5,
    as_json: options.Json = False,
    **given: Any,
) -> None:
    """Draw the curve of delay against a pollutant, and save the plan of each point."""
    from sumo_lwre.workflows.tradeoff import tradeoff

    with show_progress() as progress:
        result = tradeoff(scenario, **given, pollutant=pollutant, points=points, progress=progress)
    summary = result.summary
    if not as_json:
        print_doubts(summary["doubts"])
    for warning in summary["warnings"]:
        warn(f"Warning: {warning}")
    if as_json:
        print_json(summary)
        return
    count = len(summary["seeds"])
    basis = (
        f"{count} {'day' if summary['demand'] == 'typical' else 'seed'}{'s, with 95% intervals' if count > 1 else ''}"
    )
    print_table(
        ("Plan", "Delay (s per vehicle)", f"{summary['pollutant']} (g)"),
        ((row["plan"] or row["point"], _cell(row, "delay_s"), _cell(row, "emission_g")) for row in summary["points"]),
        title=f"{summary['pollutant']}, {summary['place']}; whole trips in SUMO on {basis}",
    )
    if count == 1:
        say("\nOne run cannot tell these figures from noise; raise --time-limit.")
    if len(result.plans) == 1:
        say("\nOne plan is best on both counts, so there is nothing to trade.")
    say()
    print_files(result.files)


def _cell(row: dict[str, Any], name: str) -> str:
    figures = row["whole_trips"]
    reach = figures[f"{name}_half_width"]
    return number(figures[name]) + ("" if reach is None else f" ± {number(reach)}")
