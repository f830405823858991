"""The `validate` command."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from sumo_lwre.cli import options
from sumo_lwre.cli.console import print_doubts, print_files, print_json, print_table, say, show_progress
from sumo_lwre.report.wording import Table

_PLAN = "A plan.json or plan.xlsx, a file of SUMO's programs, or a folder. May be repeated, to compare several."
_CAP = "Hold every plan to this cap too. A percentage is of the own programs'. May be repeated."
_CORRIDOR = "Time this street, or the way SIGNAL..SIGNAL, in both directions. May be repeated."
_RESERVE = "Find how much growth each plan bears before an approach fails."


@options.passing_on(options.OBSERVED, options.WEIGHTS, options.SEED, options.WORKERS)
def command(
    scenario: options.Input,
    plan: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help=_PLAN, show_default="report on the scenario's own programs"),
    ] = None,
    cap: Annotated[list[str] | None, typer.Option(metavar="POLLUTANT:EDGE,...=LIMIT", help=_CAP)] = None,
    corridor: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help=_CORRIDOR, show_default="the busiest")
    ] = None,
    calibration: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A calibration.json to test.", show_default="fit anew")
    ] = None,
    runs: Annotated[int, typer.Option(metavar="N", help="Seeds to run, under each set of programs.")] = 10,
    reserve: Annotated[bool, typer.Option(help=_RESERVE)] = True,
    units: Annotated[
        Literal["metric", "us"] | None,
        typer.Option(help="Metres and km/h, or feet and mph.", show_default="metric, or a Synchro file's own"),
    ] = None,
    project: Annotated[str, typer.Option(metavar="TEXT", help="For the title block.", show_default=False)] = "",
    author: Annotated[str, typer.Option(metavar="TEXT", help="For the title block.", show_default=False)] = "",
    date: Annotated[str | None, typer.Option(metavar="TEXT", help="For the title block.", show_default="today")] = None,
    as_json: options.Json = False,
    **given: Any,
) -> None:
    """Measure plans against the scenario's own programs on fresh seeds, and write report.html."""
    from sumo_lwre.workflows.validate import validate

    given |= {"plan": plan, "caps": cap or (), "corridors": corridor or (), "calibration": calibration}
    given |= {"runs": runs, "reserve": reserve, "units": units, "project": project, "author": author, "date": date}
    with show_progress() as progress:
        result = validate(scenario, **given, progress=progress)
    if as_json:
        print_json(result.summary)
        return
    print_doubts(result.summary["doubts"])
    if result.summary["ranking"]:
        _print_alternatives(result.summary)
    _print_verdict(result.summary)
    print_files(result.files)


def _print_alternatives(summary: dict[str, Any]) -> None:
    from sumo_lwre.report.alternatives import alternative_tables

    say(summary["ranking"], style="bold")
    for each in summary["alternatives"]:
        say(f"  {each['name']}: {each['headline']}")
    say()
    _print_tables(*alternative_tables(summary))
    say(f"The first plan in detail: {summary['alternatives'][0]['name']}\n", style="bold")


def _print_verdict(summary: dict[str, Any]) -> None:
    from sumo_lwre.report.presentation import UNITS
    from sumo_lwre.report.street_tables import observed_table, travel_table
    from sumo_lwre.report.summary_tables import cap_table, comparison_table

    units, runs = UNITS[summary["units"]], len(summary["seeds"])
    say(summary["headline"], style="bold")
    for question, points in summary["answers"].items():
        say(f"  {question}", style="bold")
        for point in points:
            say(f"    {point}")
    say(f"\nThe window's vehicles up to their arrival: means of {runs} SUMO runs, ± their 95% intervals", style="bold")
    _print_tables(
        comparison_table(summary["whole_trips"], units=units),
        travel_table(summary["travel_times"], units),
        cap_table(summary["caps"] if summary["plan"] else ()),
        observed_table(summary["observed"]),
    )


def _print_tables(*tables: Table) -> None:
    for table in (table for table in tables if table.rows):
        print_table(table.header, table.rows, text_columns=table.text_columns)
        say(f"{table.caption}\n" if table.caption else "")
