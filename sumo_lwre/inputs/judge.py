"""SUMO decides what is a valid scenario. Our own checks only say where its objections lie."""

from __future__ import annotations

import contextlib
import re
import subprocess
from collections.abc import Iterable
from pathlib import Path

from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.config import Config
from sumo_lwre.inputs.faults import Faults
from sumo_lwre.inputs.paths import file_list, listable_options, output_prefix
from sumo_lwre.inputs.reader import Reader
from sumo_lwre.inputs.routing import scratch_in
from sumo_lwre.model.errors import InputError

PATIENCE = 20.0  # seconds; what SUMO finds later than this ends the first real run
LENIENT_PATIENCE = 2.0  # told to ignore errors, SUMO seldom stops once it has loaded
_MOST_NOTES = 5
_MOST_WORDS = 6  # lines of SUMO's
_VEHICLE = re.compile(r"(?:vehicle|flow|trip|person|container) '([^']+)'", re.IGNORECASE)
_QUOTED = re.compile(r"'([^']+)'")


def settle_doubts(config: Config, net: Path, folder: Path, faults: Faults) -> None:
    """Ask SUMO. If it runs the scenario, the doubts go; if not, its words join them."""
    lenient = config.flag("ignore-route-errors")
    refused, errors = _try_sumo(config, net, folder, LENIENT_PATIENCE if lenient else PATIENCE)
    if refused:
        faults.lines += [f"SUMO says: {line}" for line in errors[-_MOST_WORDS:]]
        return
    if lenient or errors:
        how = "under ignore-route-errors SUMO goes on" if lenient else "SUMO goes on"
        for doubt in faults.doubts[:_MOST_NOTES]:
            faults.note(f"{doubt}; {how} without what it cannot use")
        if faults.doubts[_MOST_NOTES:]:
            faults.note("SUMO passes over more such errors; plain sumo lists them all")
    faults.drop_doubts()


def _try_sumo(config: Config, net: Path, folder: Path, patience: float) -> tuple[bool, list[str]]:
    """Whether SUMO refuses the scenario within `patience` seconds, and the errors that it prints."""
    with scratch_in(folder) as scratch:
        options = listable_options(config.options, config.other_files, scratch) | {
            "net-file": file_list([net], scratch),
            "route-files": file_list(config.routes, scratch),
            "additional-files": file_list(config.additional, scratch),
            "begin": str(config.begin),
            "end": str(-1 if config.end is None else config.end),
            "step-length": str(config.step_length),
            "output-prefix": output_prefix(scratch.resolve()),
            **dict.fromkeys(("no-warnings", "no-step-log"), "true"),
            **dict.fromkeys(("xml-validation", "xml-validation.net", "xml-validation.routes"), "never"),
        }
        words = [word for name, value in options.items() if value for word in (f"--{name}", value)]
        try:
            done = subprocess.run(
                [sumo_binary("sumo"), *words],
                cwd=scratch,
                env=sumo_environment(),
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=patience,
            )
        except subprocess.TimeoutExpired:
            return False, []
    lines = done.stderr.decode(errors="replace").splitlines()
    errors = [line.removeprefix("Error: ") for line in lines if line.startswith("Error: ")]
    if done.returncode and not errors:
        return True, [f"nothing, but it ends with exit code {done.returncode}"]
    return bool(done.returncode), errors


def located(said: Iterable[str], files: Iterable[Path]) -> list[str]:
    """SUMO's lines, each error led by the file and line of the element that it names, where there is one."""
    names = {line: _names(line) for line in said}
    wanted = {name for own in names.values() for name in own}
    places: dict[str, str] = {}
    with contextlib.suppress(InputError):
        for file in files if wanted else ():
            for node in Reader().nodes(file):
                if node.get("id") in wanted:
                    places.setdefault(node.get("id"), node.place)
    return [next((f"{places[name]}: {line}" for name in own if name in places), line) for line, own in names.items()]


def _names(line: str) -> list[str]:
    """The ids in an error, the likeliest culprit first. A flow's vehicles are named after it."""
    if not line.startswith("Error:"):
        return []
    vehicles = _VEHICLE.findall(line)
    return [*vehicles, *(name.rpartition(".")[0] for name in vehicles if "." in name[1:]), *_QUOTED.findall(line)]
