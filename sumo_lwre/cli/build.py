"""The `build` command."""

from __future__ import annotations

import shlex
from pathlib import Path
from typing import Annotated

import typer

from sumo_lwre.cli import options
from sumo_lwre.cli.console import print_files, print_json, say, show_progress, warn
from sumo_lwre.runtime.folder import DEFAULT_FOLDER


def command(
    source: Annotated[Path, typer.Argument(metavar="SOURCE", help="A Synchro file (combined UTDF).", readable=False)],
    output: Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="The folder for the scenario.")] = Path(
        DEFAULT_FOLDER
    ),
    warm_up: Annotated[
        str | None,
        typer.Option(
            metavar="TIME", help="Traffic before the window: seconds, or 10m.", show_default="5 to 15 minutes"
        ),
    ] = None,
    peak_quarter: Annotated[
        bool, typer.Option("--peak-quarter", help="Build 15 minutes at the volumes over their peak hour factors.")
    ] = False,
    seed: Annotated[int, typer.Option(metavar="N", min=0, max=2**31 - 1, help="The random seed.")] = 0,
    as_json: options.Json = False,
) -> None:
    """Make a SUMO scenario of the street as it is."""
    from sumo_lwre.workflows.build import build

    with show_progress() as progress:
        result = build(source, output=output, warm_up=warm_up, peak_quarter=peak_quarter, seed=seed, progress=progress)
    summary = result.summary
    for note in summary["notes"]:
        warn(f"Note: {note}", style="cyan")
    if as_json:
        print_json(summary)
        return
    say(f"Signals: {summary['signals']}. Controllers with their own timing: {summary['controllers']}.")
    print_files(result.files)
    say(f"Next: sumo-lwre optimize {shlex.quote(str(result.scenario))}")
