"""Copy a scenario's files to another folder, where they can be changed without touching the user's."""

from __future__ import annotations

import gzip
import html
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from sumo_lwre.model.scenario import Scenario

# The attributes and parameters by which SUMO's XML names a file to include or to write.
_FILE_NAME = re.compile(rb"""((?:\s(?:href|file|dest|output)|file["']\s+value)\s*=\s*)(["'])(.*?)\2""")
# A flow's opening tag, or else a whole interval, which gives its own end to the flows in it.
_FLOW = re.compile(
    rb"""<interval\s[^>]*[^/]>.*?</interval>|(?P<tag><(?:flow|personFlow|containerFlow))(?P<attributes>\s[^>]*)""", re.S
)
_ATTRIBUTE = re.compile(rb"""(\w+)\s*=\s*(?:"[^"]*"|'[^']*')""")
_ENDS_OR_RATES = {
    b"end",
    b"period",
    b"probability",
    b"perHour",
    b"vehsPerHour",
    b"personsPerHour",
    b"containersPerHour",
}


def with_every_device(scenario: Scenario, root: Path) -> Scenario:
    """The scenario without the parameters that hide vehicles from SUMO's outputs, which no option overrules."""
    if not scenario.device_switches:
        return scenario

    def disarmed(text: bytes) -> bytes:
        for key in scenario.device_switches:
            for encoding in ("utf-8", "utf-16-le", "utf-16-be"):
                text = text.replace(key.encode(encoding), f"unused.{key}".encode(encoding))
        return text

    return mirrored(scenario, _demand_files(scenario), root, disarmed)


def with_flows_ended(scenario: Scenario, root: Path) -> Scenario:
    """The scenario with the window's end on each flow that has a `number` of vehicles, but neither a rate nor an end.

    SUMO spreads such a flow up to the end of the run, so a run that goes on after the window would thin it out.
    """

    def with_end(found: re.Match[bytes]) -> bytes:
        given = set(_ATTRIBUTE.findall(found["attributes"] or b""))
        if b"number" not in given or given & _ENDS_OR_RATES:
            return found[0]
        return found["tag"] + f' end="{scenario.end}"'.encode() + found["attributes"]

    def ended(text: bytes) -> bytes:
        return _FLOW.sub(with_end, text) if b"number" in text else text

    files = _demand_files(scenario)
    if all(ended(text) == text for text in map(_unpacked, files.values())):
        return scenario
    return mirrored(scenario, files, root, ended)


def _demand_files(scenario: Scenario) -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in (*scenario.routes, *scenario.additional, *scenario.other_files)}


def _unpacked(content: bytes) -> bytes:
    return gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content  # SUMO goes by content too


def mirrored(
    scenario: Scenario, files: Mapping[Path, bytes], root: Path, edit: Callable[[bytes], bytes] = bytes
) -> Scenario:
    """Write `files` under `root`, each at its own absolute path, so that relative names keep working."""
    for path, content in files.items():
        _mirror(path, root).write_bytes(_relocated(edit(_unpacked(content)), path.parent, root))

    def moved(path: Path) -> Path:
        return _mirror(path, root) if path in files else path

    def option(value: str) -> str:
        if any(value == f"{path.parent}{os.sep}" for path in scenario.other_files):
            return f"{_mirror(Path(value), root)}{os.sep}"
        listed = f",{value},"  # not split, as a folder's name may hold a comma
        for path in scenario.other_files:
            listed = listed.replace(f",{path},", f",{moved(path)},")
        return listed[1:-1]

    return replace(
        scenario,
        net=moved(scenario.net),
        routes=tuple(map(moved, scenario.routes)),
        additional=tuple(map(moved, scenario.additional)),
        days=tuple(day._replace(routes=moved(day.routes)) for day in scenario.days),
        other_files=tuple(map(moved, scenario.other_files)),
        options={name: option(value) for name, value in scenario.options.items()},
    )


def _mirror(path: Path, root: Path) -> Path:
    """The place under `root` for an absolute path, with its folder made."""
    target = root / Path(os.path.normpath(path)).relative_to(path.anchor)
    target.parent.mkdir(parents=True, exist_ok=True)
    return target


def _relocated(text: bytes, folder: Path, root: Path) -> bytes:
    """Point absolute names into `root`, and make the folders of outputs, which SUMO needs wherever it writes."""

    def relocate(found: re.Match[bytes]) -> bytes:
        name = html.unescape(os.fsdecode(found[3]))
        if not name or name == os.devnull:
            return found[0]
        target = _mirror(folder / name, root)
        return found[1] + os.fsencode(f'"{html.escape(str(target))}"') if Path(name).is_absolute() else found[0]

    return _FILE_NAME.sub(relocate, text)
