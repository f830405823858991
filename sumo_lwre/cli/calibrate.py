"""The `calibrate` command."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from sumo_lwre.cli import options
from sumo_lwre.cli.console import print_doubts, print_files, print_json, print_table, say, show_progress


@options.passing_on(options.SEED, options.WORKERS)
def command(
    scenario: options.Input,
    runs: Annotated[int | None, typer.Option(metavar="N", help="SUMO runs to make.", show_default="12")] = None,
    time_limit: Annotated[
        float | None,
        typer.Option(
            metavar="TIME", parser=options.duration, help="Make as many runs as fit into this: seconds, or 5m, 1h."
        ),
    ] = None,
    as_json: options.Json = False,
    **given: Any,
) -> None:
    """Fit each street's emission rate to its occupancy, for this fleet, and say how well that works."""
    from sumo_lwre.report.summary_tables import fit_table
    from sumo_lwre.workflows.calibrate import calibrate

    with show_progress() as progress:
        result = calibrate(scenario, **given, runs=runs, time_limit=time_limit, progress=progress)
    if as_json:
        print_json(result.summary)
        return
    print_doubts(result.summary["doubts"])
    table = fit_table(result.summary["fit"])
    title = f"The fit from {len(result.summary['runs'])} SUMO runs, scored on runs left out of it"
    print_table(table.header, table.rows, title=title)
    say()
    print_files(result.files)
