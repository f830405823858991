"""The `build` command."""

from __future__ import annotations

import shlex
from pathlib import Path
from typing import Annotated, Any

import typer

from sumo_lwre.cli import options
from sumo_lwre.cli.console import print_doubts, print_files, print_json, print_table, say, show_progress, warn
from sumo_lwre.model.drivers import HABITS
from sumo_lwre.report.street_tables import observed_table
from sumo_lwre.runtime.folder import DEFAULT_FOLDER

_SOURCE = "A Synchro file (combined UTDF), a map (.osm), a SUMO network or .sumocfg, or a streets.xlsx."
_NETWORK = "The SUMO network that a Synchro file's lanes and timings are for."
_COUNTS = "Turning counts to make the traffic from. May be repeated."
_MATCH = "What the counts or the Synchro nodes mean: NAME=SIGNAL or NAME:NB=EDGE. May be repeated."
_READ_AS = "Settles what a count sheet leaves open. May be repeated."
_WARM_UP = "Traffic before the window: seconds, or 10m."
_QUARTER = "Build 15 minutes at Synchro's volumes over their peak hour factors."
_OBSERVED = "A sheet of travel times, queues and saturation flows from the street, to set the simulation beside."
_FIT = "Fit headway, speed and gap acceptance to --observed, and to a Synchro file's saturation flows."


def command(
    source: Annotated[Path, typer.Argument(metavar="SOURCE", help=_SOURCE, readable=False)],
    output: Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="The folder for the scenario.")] = Path(
        DEFAULT_FOLDER
    ),
    network: Annotated[Path | None, typer.Option(metavar="FILE", help=_NETWORK)] = None,
    counts: Annotated[list[str] | None, typer.Option(metavar="FILE[,...]", help=_COUNTS)] = None,
    dates: Annotated[str | None, typer.Option(metavar="DATE,...", help="Of the counts.", show_default="all")] = None,
    match: Annotated[list[str] | None, typer.Option(metavar="NAME=ID", help=_MATCH)] = None,
    read_as: Annotated[list[str] | None, typer.Option(metavar="KEY=VALUE", help=_READ_AS)] = None,
    begin: Annotated[str | None, typer.Option("-b", "--begin", metavar="TIME", help="Start, in s or H:M.")] = None,
    end: Annotated[str | None, typer.Option("-e", "--end", metavar="TIME", help="End, in s or H:M.")] = None,
    warm_up: Annotated[str | None, typer.Option(metavar="TIME", help=_WARM_UP, show_default="5 to 15 minutes")] = None,
    left_hand: Annotated[bool, typer.Option("--left-hand", help="Traffic on the map keeps left.")] = False,
    peak_quarter: Annotated[bool, typer.Option("--peak-quarter", help=_QUARTER)] = False,
    observed: Annotated[Path | None, typer.Option(metavar="FILE", help=_OBSERVED)] = None,
    fit_drivers: Annotated[bool, typer.Option("--fit-drivers", help=_FIT)] = False,
    seed: Annotated[int, typer.Option(metavar="N", min=0, max=2**31 - 1, help="For Synchro's volumes, and a fit.")] = 0,
    workers: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="SUMO runs at a time.", show_default="one per core")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Make a SUMO scenario of the street as it is, and a workbook to correct it."""
    from sumo_lwre.workflows.build import build

    with show_progress() as progress:
        result = build(
            source,
            output=output,
            network=network,
            counts=options.paths(counts),
            dates=dates or (),
            match=match or (),
            read_as=read_as or (),
            begin=begin,
            end=end,
            warm_up=warm_up,
            left_hand=left_hand,
            peak_quarter=peak_quarter,
            observed=observed,
            fit_drivers=fit_drivers,
            seed=seed,
            workers=workers,
            progress=progress,
        )
    summary = result.summary
    for note in summary["notes"]:
        warn(f"Note: {note}", style="cyan")
    for warning in summary["warnings"]:
        warn(f"Warning: {warning}")
    if as_json:
        print_json(summary)
        return
    print_doubts(summary["doubts"])
    say(f"Signals: {summary['signals']}. Controllers: {summary['controllers']}.")
    if summary["observed"]:
        _print_checks(summary["observed"], summary["drivers"])
    print_files(result.files)
    workbook, folder = (shlex.quote(str(path)) for path in (result.workbook, result.scenario.parent))
    say(f"To correct lanes or timings, edit the workbook, and run: sumo-lwre build {workbook} -o {folder}")
    say(f"Next: sumo-lwre optimize {shlex.quote(str(result.scenario))}")


def _print_checks(checks: list[dict[str, Any]], drivers: dict[str, Any] | None) -> None:
    table = observed_table(checks, before=drivers["before"] if drivers else ())
    say()
    if drivers:
        factors = drivers["factors"]
        fitted = ", ".join(f"{habit.words} by {factors[habit.name]:g}" for habit in HABITS if habit.name in factors)
        say(f"The fit multiplies the drivers' {fitted}. It took {drivers['runs']} SUMO runs.", style="bold")
        say("These figures are from seeds that it did not use.")
    print_table(table.header, table.rows, text_columns=table.text_columns)
    say(f"{table.caption}\n")
