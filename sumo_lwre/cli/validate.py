"""The `validate` command."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from sumo_lwre.cli import options
from sumo_lwre.cli.console import print_doubts, print_files, print_json, print_table, say, show_progress


@options.passing_on(options.WEIGHTS, options.SEED, options.WORKERS)
def command(
    scenario: options.Input,
    plan: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A plan.json.", show_default="report on the scenario's own programs"),
    ] = None,
    calibration: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A calibration.json to test.", show_default="fit anew")
    ] = None,
    runs: Annotated[int, typer.Option(metavar="N", help="Seeds to run, under each set of programs.")] = 10,
    as_json: options.Json = False,
    **given: Any,
) -> None:
    """Measure a plan against the scenario's own programs on fresh seeds, and write report.html."""
    from sumo_lwre.report.summary_tables import cap_table, comparison_table
    from sumo_lwre.workflows.validate import validate

    with show_progress() as progress:
        result = validate(scenario, **given, plan=plan, calibration=calibration, runs=runs, progress=progress)
    summary = result.summary
    if as_json:
        print_json(summary)
        return
    print_doubts(summary["doubts"])
    say(summary["headline"], style="bold")
    for finding in summary["findings"][len(summary["doubts"]) :]:
        say(f"  {finding}")
    say(f"\nThe window's vehicles up to their arrival: means of {runs} SUMO runs, ± their 95% intervals", style="bold")
    for table in (comparison_table(summary["whole_trips"]), cap_table(summary["caps"])):
        if table.rows:
            print_table(table.header, table.rows, text_columns=table.text_columns)
            say(f"{table.caption}\n" if table.caption else "")
    print_files(result.files)
