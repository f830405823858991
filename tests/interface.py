"""Describe the public interface. `released/COMMIT/interface.json` holds what this gave for each release."""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from pathlib import Path

import typer

import sumo_lwre
from sumo_lwre.cli.app import app

NAMED_BY_DATA = ("entries", "largest_rises_g", "forms", "options", "decisions", "entry_names", "edge_names")
COUNTS = """Intersection,Date,Time,NBT,EBT
A0,2025-03-04,00:00,20,60
A0,2025-03-04,00:15,25,70
"""


def parameters(function) -> list[str]:
    """Each with its place if it may be given by position, and with its default."""
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:  # an exception that has no constructor of its own
        return []
    return [
        f"{'*' if p.kind is p.KEYWORD_ONLY else place} {p.name}" + ("" if p.default is p.empty else f"={p.default!r}")
        for place, p in enumerate(found)
    ]


def names() -> dict[str, list[str]]:
    """The parameters of each public name, and of each public member of the classes."""
    found = {}
    for name in sumo_lwre.__all__:
        found[name] = parameters(value := getattr(sumo_lwre, name))
        for member, own in vars(value).items() if inspect.isclass(value) else ():
            if not member.startswith("_"):
                found[f"{name}.{member}"] = parameters(own) if inspect.isfunction(own) else []
    return found


def flags() -> dict[str, list[str]]:
    verbs = typer.main.get_command(app).commands
    return {verb: [f"{flag}={p.default}" for p in verbs[verb].params for flag in p.opts] for verb in verbs}


def keys(value, path: str = "") -> Iterator[str]:
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}{key}"
            if key not in NAMED_BY_DATA:
                yield from keys(item, f"{path}{key}.")
    elif isinstance(value, list | tuple):
        for item in value:
            yield from keys(item, path)


def summaries(config: Path, folder: Path, **search) -> dict[str, list[str]]:
    """The keys of each verb's summary, on the tiny scenario."""
    plan, counts = folder / "plan", folder / "counts.csv"
    counts.write_text(COUNTS)
    results = {
        "optimize": sumo_lwre.optimize(config, output=plan, caps="CO2:left0A0=150%", **search),
        "tradeoff": sumo_lwre.tradeoff(config, output=folder, points=2, **search),
        "run": sumo_lwre.run(config, output=folder, plan=plan, adaptive=True, end=60),
        "validate": sumo_lwre.validate(config, output=folder, plan=plan, runs=2),
        "calibrate": sumo_lwre.calibrate(config, output=folder, runs=4),
        "inspect": sumo_lwre.inspect(config, output=folder),
        "inspect with counts": sumo_lwre.inspect(config, output=folder, counts=counts),
    }
    return {verb: sorted(set(keys(result.summary))) for verb, result in results.items()}
