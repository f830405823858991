"""The arguments and options that the verbs share, as annotations for typer."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, TypedDict

import typer

from sumo_lwre.convert.values import parse_duration, parse_typed_time
from sumo_lwre.workflows.folder import DEFAULT_FOLDER

DEFAULT_OUTPUT = Path(DEFAULT_FOLDER)


def clock_time(text: str) -> float:
    """Seconds from seconds, H:M, H:M:S or D:H:M:S."""
    try:
        return parse_typed_time(str(text))
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a time: give seconds, H:M, H:M:S or D:H:M:S") from None


def duration(text: str) -> float:
    """Seconds from a number with or without a unit."""
    try:
        return parse_duration(str(text))
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a duration: give seconds, or a unit as in 90s, 5m or 1.5h") from None


Input = Annotated[Path, typer.Argument(metavar="INPUT", help="A .sumocfg, or a network (.net.xml).", readable=False)]
Routes = Annotated[
    list[str] | None,
    typer.Option("-r", "--route-files", metavar="FILE[,...]", help="Route files."),
]
Additional = Annotated[
    list[str] | None,
    typer.Option(
        "-a",
        "--additional-files",
        metavar="FILE[,...]",
        help="Additional files. As in sumo, they replace the configuration's.",
    ),
]
Begin = Annotated[
    float | None,
    typer.Option("-b", "--begin", metavar="TIME", parser=clock_time, help="Start, in s, H:M or H:M:S."),
]
End = Annotated[
    float | None,
    typer.Option("-e", "--end", metavar="TIME", parser=clock_time, help="End, in s, H:M or H:M:S."),
]
Counts = Annotated[
    Path | None,
    typer.Option(
        "--counts", metavar="FILE", help="Turning counts to make the demand from: CSV, or SUMO's edgeRelation XML."
    ),
]
Output = Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="The folder for the results.")]
Seed = Annotated[int, typer.Option("--seed", metavar="N", min=0, max=2**31 - 1, help="The random seed.")]
Json = Annotated[bool, typer.Option("--json", help="Print the summary as JSON, and nothing else on stdout.")]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Send the work to this Dask scheduler.")
]
WorkerCount = Annotated[
    int | None, typer.Option("--workers", metavar="N", min=1, help="Tasks at a time.", show_default="one per core")
]


class ScenarioOptions(TypedDict):
    routes: tuple[Path, ...]
    additional: tuple[Path, ...]
    begin: float | None
    end: float | None
    counts: Path | None


def scenario_options(
    routes: Sequence[str] | None,
    additional: Sequence[str] | None,
    begin: float | None,
    end: float | None,
    counts: Path | None,
) -> ScenarioOptions:
    """The keywords that every verb takes, from the options above."""
    return ScenarioOptions(routes=paths(routes), additional=paths(additional), begin=begin, end=end, counts=counts)


def paths(values: Sequence[str] | None) -> tuple[Path, ...]:
    """Split lists at commas, as SUMO does, unless the whole value names a file."""
    found = []
    for value in values or ():
        names = [value] if _is_file(value) else [name.strip() for name in value.split(",")]
        found += [Path(name) for name in names if name]
    return tuple(found)


def _is_file(name: str) -> bool:
    try:
        return Path(name).is_file()
    except OSError:  # a long list is too long for one name
        return False
