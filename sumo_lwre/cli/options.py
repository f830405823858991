"""The arguments and options that the verbs share, and pass on unchanged."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from sumo_lwre.inputs.values import parse_duration, parse_typed_time
from sumo_lwre.runtime.folder import DEFAULT_FOLDER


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


def shared(kind: Any, default: object, *flags: str, **details: Any) -> tuple[Any, object]:
    """An option's annotation for typer, and its default."""
    return Annotated[kind, typer.Option(*flags, **details)], default


Input = Annotated[Path, typer.Argument(metavar="INPUT", help="A .sumocfg, or a network (.net.xml).", readable=False)]
Json = Annotated[bool, typer.Option("--json", help="Print the summary as JSON, and nothing else on stdout.")]

_FILES, _TIME = "FILE[,...]", "in s, H:M or H:M:S."
_ADDITIONAL = "Additional files. As in sumo, they replace the configuration's."
_WARM_UP = "Traffic before the window, which fills the streets and is not counted: seconds, or 10m."
_WARM_UP_DEFAULT = "5 to 15 minutes if the demand is made or -b cuts into it"
_COUNTS = "Turning counts to make the demand from: CSV, a workbook, or SUMO's edgeRelation XML. May be repeated."
_DATES = "Of the counts: dates, FIRST..LAST, days such as tue, weekdays or weekend."
_MATCH = "What the counts mean: NAME=SIGNAL, SIGNAL:NB=EDGE or SIGNAL:NBL=EDGE, or a file of these. May be repeated."
_READ_AS = "Settles what a count sheet leaves open, as in half=pm, year=2025, skip=N or N3=NBL. May be repeated."
_FLEET = "Shares of fuels and Euro classes: a TOML file, or hbefa-2022, hbefa-2022-zone, sumo-default or electric."
SCENARIO = {
    "output": shared(Path, Path(DEFAULT_FOLDER), "-o", "--output", metavar="DIR", help="The folder for the results."),
    "routes": shared(list[str] | None, None, "-r", "--route-files", metavar=_FILES, help="Route files."),
    "additional": shared(list[str] | None, None, "-a", "--additional-files", metavar=_FILES, help=_ADDITIONAL),
    "begin": shared(float | None, None, "-b", "--begin", metavar="TIME", parser=clock_time, help=f"Start, {_TIME}"),
    "end": shared(float | None, None, "-e", "--end", metavar="TIME", parser=clock_time, help=f"End, {_TIME}"),
    "warm_up": shared(str | None, None, metavar="TIME", help=_WARM_UP, show_default=_WARM_UP_DEFAULT),
    "counts": shared(list[str] | None, None, metavar=_FILES, help=_COUNTS),
    "dates": shared(str | None, None, metavar="DATE,...", help=_DATES, show_default="the mean of all"),
    "match": shared(list[str] | None, None, metavar="NAME=ID", help=_MATCH),
    "read_as": shared(list[str] | None, None, metavar="KEY=VALUE", help=_READ_AS),
    "fleet": shared(str | None, None, metavar="FILE|NAME", help=_FLEET, show_default="the scenario's own types"),
    "growth": shared(
        float, 1.0, metavar="FACTOR", help="Multiplies all traffic, as for a future year: 1.2 is 20% more."
    ),
}
SEED = {"seed": shared(int, 0, metavar="N", min=0, max=2**31 - 1, help="The random seed.")}
WORKERS = {
    "workers": shared(int | None, None, metavar="N", min=1, help="Tasks at a time.", show_default="one per core"),
    "scheduler": shared(str | None, None, metavar="ADDRESS", help="Send the work to this Dask scheduler."),
}
_LIMIT = "For the whole command: seconds, or 5m, 1h."
_TIMING = "What may change over time: the splits, nothing, the cycle, or every switch."
_DEMAND = "Plan for the demand as given, or for other days with the same counts."
_CONTROL = "The programs to write: for the controllers that are there, fixed time, or actuated at static signals too."
_PHASING = "What may change beside the times: nothing, the order of stages, or also which turns are protected."
_LEAST, _MOST = "30, or the own if shorter", "120, or the own if longer"
SEARCH = {
    "time_limit": shared(
        float | None, None, metavar="TIME", parser=duration, help=_LIMIT, show_default="until gains end"
    ),
    "timing": shared(Literal["splits", "fixed", "cycle", "free"], "splits", help=_TIMING),
    "calibration": shared(Path | None, None, metavar="FILE", help="A calibration.json.", show_default="fitted anew"),
    "demand": shared(Literal["given", "typical"], "given", help=_DEMAND),
    "control": shared(Literal["auto", "fixed", "actuated"], "auto", help=_CONTROL),
    "phasing": shared(Literal["keep", "order", "free"] | None, None, help=_PHASING, show_default="keep"),
    "bus_priority": shared(bool, False, "--bus-priority", help="Buses and trams may extend or hasten their green."),
    "min_cycle": shared(
        float | None, None, metavar="S", parser=duration, help="The shortest cycle.", show_default=_LEAST
    ),
    "max_cycle": shared(
        float | None, None, metavar="S", parser=duration, help="The longest cycle.", show_default=_MOST
    ),
    "common_cycle": shared(bool, False, "--common-cycle", help="All timed signals share one cycle."),
    "signals": shared(str | None, None, metavar="ID,...", help="Time only these.", show_default="all"),
    "rules": shared(Path | None, None, metavar="FILE", help="The same and more, by signal or group, in TOML."),
}
_OBSERVED = "A sheet of travel times, queues and saturation flows from the street, to set the simulation beside."
OBSERVED = {"observed": shared(Path | None, None, metavar="FILE", help=_OBSERVED)}
WEIGHTS = {"rules": shared(Path | None, None, metavar="FILE", help="TOML with occupancies and limits of fairness.")}


def passing_on(*groups: Mapping[str, tuple[Any, object]]) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Gives a command these options and the scenario's. They reach it as `**given`, under the verbs' keywords."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(command)
        def with_options(**options: Any) -> None:
            options |= {name: paths(options[name]) for name in ("routes", "additional", "counts")}
            command(**options | {name: options[name] or () for name in ("dates", "match", "read_as")})

        *own, _ = inspect.signature(command, eval_str=True).parameters.values()
        added = (
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
            for group in (*groups, SCENARIO)
            for name, (annotation, default) in group.items()
        )
        vars(with_options)["__signature__"] = inspect.Signature([*own, *added])
        return with_options

    return decorate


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
