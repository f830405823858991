"""The shell command that runs a plan in plain SUMO."""

from __future__ import annotations

import os
import shlex
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from sumo_lwre.inputs.paths import is_awkward
from sumo_lwre.model.scenario import Scenario


def sumo_command(scenario: Scenario, programs: Path, own_routes: bool, begin: float | None, end: float | None) -> str:
    """`own_routes`, `begin` and `end` tell what was given in place of the configuration's.

    The run includes the warm-up.
    SUMO splits file names at commas, so it starts in a folder from which no name has one.
    """
    files = {"-c": [scenario.config]} if scenario.config else {"-n": [scenario.net]}
    if scenario.routes and (own_routes or scenario.fleet or not scenario.config):
        files["-r"] = list(scenario.routes)
    files["-a"] = [*scenario.additional, programs.absolute()]
    window = ["-b", f"{scenario.start:.10g}"] if begin is not None or scenario.warm_up else []
    if scenario.end is not None and (end is not None or not scenario.config):
        window += ["-e", f"{scenario.end:.10g}"]
    if scenario.growth != 1:
        window += ["--scale", scenario.options["scale"]]
    paths, here = [path for listed in files.values() for path in listed], Path.cwd()

    def near(path: Path) -> str:
        return str(path.relative_to(here) if path.is_relative_to(here) else path)

    if not any(is_awkward(near(path)) for path in paths):
        return _line(files, near, window)
    for folder in (here, *(path.parent.resolve() for path in paths)):
        names = {path: os.path.relpath(path.parent.resolve() / path.name, folder) for path in paths}
        if not any(map(is_awkward, names.values())):
            line = _line(files, names.__getitem__, window)
            return line if folder == here else f"(cd {shlex.quote(str(folder))} && {line})"
    return _through_links(files, paths, window)


def _through_links(files: Mapping[str, Sequence[Path]], paths: Sequence[Path], window: Sequence[str]) -> str:
    """For files in several such folders. Linking the folder keeps a file's relative names working."""
    targets = {path: path if is_awkward(path.name) else path.parent for path in paths}
    links = {target: f"link{n}" for n, target in enumerate(dict.fromkeys(targets.values()), start=1)}
    made = [shlex.join(["ln", "-s", str(target), link]) for target, link in links.items()]
    line = _line(files, lambda path: str(links[targets[path]] / path.relative_to(targets[path])), window)
    return f'(cd "$(mktemp -d)" && {" && ".join([*made, line])})'


def _line(files: Mapping[str, Sequence[Path]], name: Callable[[Path], str], window: Sequence[str]) -> str:
    words = [word for flag, listed in files.items() for word in (flag, ",".join(map(name, listed)))]
    return shlex.join(["sumo", *words, *window])
