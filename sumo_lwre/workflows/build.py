"""`build`: from what an engineer has of a street to a SUMO scenario."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sumo_lwre.inputs.warm_up import parse_warm_up
from sumo_lwre.runtime.folder import DEFAULT_FOLDER, OutputFolder
from sumo_lwre.runtime.progress import Progress, silent
from sumo_lwre.street.description import Street
from sumo_lwre.street.plain_network import plain_network
from sumo_lwre.street.scenario_file import CONFIG_NAME, config_text
from sumo_lwre.street.sumo_files import NET_NAME, PROGRAMS_NAME, street_files
from sumo_lwre.street.utdf.export import MARK, SOURCE_NAME
from sumo_lwre.street.utdf.reading import street_of
from sumo_lwre.street.utdf.table import read_table


@dataclass(frozen=True)
class BuildResult:
    """`scenario` is the configuration to give to the other verbs. `summary` is what `--json` prints."""

    scenario: Path
    summary: dict[str, Any]
    files: tuple[Path, ...]


def build(
    source: str | Path,
    *,
    output: str | Path = DEFAULT_FOLDER,
    warm_up: float | str | None = None,
    peak_quarter: bool = False,
    seed: int = 0,
    progress: Progress | None = None,
) -> BuildResult:
    """Make a SUMO scenario from a Synchro file, and write it to the folder `output`.

    The options are those of the command line. Raises `InputError` or `EngineError`.
    """
    source, progress = Path(source).expanduser(), progress or silent
    with OutputFolder(output) as folder:
        seconds = None if warm_up is None else parse_warm_up(warm_up)
        progress(f"Reading {source.name}")
        table = read_table(source)
        street = street_of(table)
        progress("Building the network")
        network = plain_network(street, folder.scratch)
        progress("Writing the programs and the traffic")
        made = street_files(street, network, folder.scratch, warm_up=seconds, peak_quarter=peak_quarter, seed=seed)
        config = config_text(
            NET_NAME, routes=made.routes, additional=[PROGRAMS_NAME], window=made.window, comments=[MARK]
        )
        files = folder.publish({CONFIG_NAME: config, **made.contents, SOURCE_NAME: table.content})
    summary = {
        "format_version": 1,
        **_sizes(street),
        "begin": made.window.begin,
        "end": made.window.end,
        "warm_up": made.window.warm_up,
        "notes": [*street.notes, *made.notes],
    }
    return BuildResult(files[0], summary, tuple(files))


def _sizes(street: Street) -> dict[str, int]:
    signals = sum(junction.kind == "signal" for junction in street.junctions.values())
    return {"signals": signals, "controllers": len(street.controllers)}
