"""Read a .sumocfg: its files, its window, and the other options that affect the simulation."""

from __future__ import annotations

import os
import re
import subprocess
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from pathlib import Path
from urllib.parse import unquote

from lxml import etree

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.faults import Faults, closest, quoted
from sumo_lwre.inputs.reader import Node, check_file, read_nodes
from sumo_lwre.inputs.values import is_true, parse_number, parse_time
from sumo_lwre.model.errors import EngineError, InputError

_CORE = {
    **dict.fromkeys(("net-file", "net", "n"), "net-file"),
    **dict.fromkeys(("route-files", "routes", "r"), "route-files"),
    **dict.fromkeys(("additional-files", "additional", "a"), "additional-files"),
    **dict.fromkeys(("begin", "b"), "begin"),
    **dict.fromkeys(("end", "e"), "end"),
    "step-length": "step-length",
}
_OBSERVING_SECTIONS = {"configuration", "output", "report", "gui_only", "traci_server"}
_OBSERVING = re.compile(
    r"seed|random|emissions\.volumetric-fuel|tls\.actuated\.show-detectors|device\.toc\.file|.*\.output"
    r"|(person-)?device\.(emissions|tripinfo|vehroute|fcd|ssm|btreceiver|btsender)\..*"
)
_XML_FILES = ("weight-files", "device.fcd-replay.files")
_UNSUPPORTED = {
    "mesosim": (
        "the mesoscopic model moves vehicles from queue to queue, without the braking and accelerating at signals that"
        " emissions and stops are measured from, and it runs NEMA controllers as fixed time"
    ),
    "load-state": "a saved state brings its own signal programs, which would displace the plan",
}
_DISCARDING = {
    "max-depart-delay": "those that plain sumo would discard wait to enter, and count with that wait",
    "time-to-teleport.remove": "those that plain sumo would remove from a jam teleport, and drive on",
    "collision.action": "those that plain sumo would remove after a collision teleport, and drive on",
    "intermodal-collision.action": "those that plain sumo would remove after a collision drive on",
    "max-num-teleports": "a run that plain sumo would abort goes on to its end",
}


@dataclass
class Config:
    """`xml_files` are those of `other_files` that SUMO parses as XML. A run starts `warm_up` s before `begin`."""

    path: Path | None = None
    net: Path | None = None
    routes: tuple[Path, ...] = ()
    additional: tuple[Path, ...] = ()
    begin: float = 0.0
    end: float | None = None
    warm_up: float = 0.0
    step_length: float = 1.0
    seed: int | None = None
    options: dict[str, str] = field(default_factory=dict)
    other_files: list[Path] = field(default_factory=list)
    xml_files: list[Path] = field(default_factory=list)

    def flag(self, name: str) -> bool:
        return is_true(self.options.get(name, ""))

    def number(self, name: str, default: float) -> float:
        return parse_time(self.options[name]) if name in self.options else default


@dataclass(frozen=True)
class _Option:
    name: str
    section: str
    kind: str


@cache
def _known_options() -> dict[str, _Option]:
    """SUMO's own list of its options, by each of their names."""
    done = subprocess.run(
        [sumo_binary("sumo"), "--save-template", "stdout"], capture_output=True, env=sumo_environment(), timeout=60
    )
    if done.returncode:
        raise EngineError(f"sumo does not list its options: {done.stderr.decode(errors='replace').strip()}")
    return {
        name: _Option(option.tag, section.tag, option.get("type", ""))
        for section in etree.fromstring(done.stdout).iterfind("*")
        for option in section.iterfind("*")
        for name in (option.tag, *option.get("synonymes", "").split())
    }


def _settings(path: Path) -> list[tuple[Node, str]]:
    nodes = list(islice(read_nodes(path, with_text=True), limits.CONFIG_ELEMENTS + 1))
    if len(nodes) > limits.CONFIG_ELEMENTS:
        raise InputError(f"{path.name}: has more than {limits.CONFIG_ELEMENTS} elements, so it is no configuration")
    values = ((node, node.get("value") or node.get("v") or node.text.strip()) for node in nodes[1:])
    return [(node, re.sub(r"\$\{(.+?)\}", lambda m: os.environ.get(m[1], ""), text)) for node, text in values if text]


def _paths(config: Path, value: str) -> tuple[Path, ...]:
    names = (name.strip() for name in value.split(","))
    return tuple(config.parent / os.path.expanduser(unquote(name).replace("\0", "")) for name in names if name)  # noqa: PTH111


def configured_net(path: Path) -> Path | None:
    """The network that a configuration names."""
    named = (_paths(path, value) for node, value in _settings(path) if _CORE.get(node.tag) == "net-file")
    return next((net for nets in named for net in nets), None)


def read_config(path: Path, faults: Faults) -> Config:
    config, seen = Config(path), set()
    for node, value in _settings(path):
        with faults.collecting():
            option = None if node.tag in _CORE else _known_options().get(node.tag)
            name = option.name if option else _CORE.get(node.tag)
            if not name and node.parent and node.parent.parent and node.parent.tag in _OBSERVING_SECTIONS:
                continue  # an option of another build, such as osg-view, in a section that is never used
            if not name:
                raise node.fault(f"is not an option of sumo{closest(node.tag, _known_options())}")
            if name in seen:
                raise node.fault("is set twice")
            seen.add(name)
            if option:
                _set_option(config, option, node, value, faults)
            else:
                _set_core(config, name, node, value)
    if "net-file" not in seen:
        faults.add(f"{path.name}: names no network (net-file)")
    return config


def _set_core(config: Config, name: str, node: Node, value: str) -> None:
    if name == "net-file":
        nets = _paths(node.path, value)
        if len(nets) != 1:
            raise node.fault("must name one network; merge several with netconvert")
        config.net = nets[0]
    elif name == "route-files":
        config.routes = _paths(node.path, value)
    elif name == "additional-files":
        config.additional = _paths(node.path, value)
    elif name == "begin":
        config.begin = _checked(node, value, "TIME")
    elif name == "end":
        config.end = end if (end := _checked(node, value, "TIME")) >= 0 else None
    elif 0.001 <= (step := _checked(node, value, "TIME")) <= 60:
        config.step_length = step
    else:
        raise node.fault(f"is {quoted(value)}, but must lie between 0.001 and 60 s")


def _checked(node: Node, value: str, kind: str) -> float:
    try:
        return parse_time(value) if kind == "TIME" else parse_number(value)
    except ValueError:
        wanted = "a time (seconds, H:M:S or D:H:M:S)" if kind == "TIME" else "a number"
        raise node.fault(f"is {quoted(value)}, which is not {wanted}") from None


def _discards(option: _Option, node: Node, value: str) -> bool:
    if option.kind in ("TIME", "INT"):
        return _checked(node, value, option.kind) >= 0
    return is_true(value) if option.kind == "BOOL" else value == "remove"


def _set_option(config: Config, option: _Option, node: Node, value: str, faults: Faults) -> None:
    if option.name == "seed":
        config.seed = int(_checked(node, value, option.kind))
        faults.note(f"{node.place}: 'seed' is the default of `run`; the other commands take their seeds from --seed")
    if option.name == "random" and is_true(value):
        faults.note(f"{node.place}: 'random' is not used; each run takes its seed from --seed")
    if option.section in _OBSERVING_SECTIONS or _OBSERVING.fullmatch(option.name):
        return
    if option.name in _UNSUPPORTED and (option.kind != "BOOL" or is_true(value)):
        raise node.fault(f"is not supported: {_UNSUPPORTED[option.name]}; remove the option")
    if option.kind in ("TIME", "FLOAT", "INT"):
        _checked(node, value, option.kind)
    if option.name in _DISCARDING and _discards(option, node, value):
        instead = _DISCARDING[option.name]
        faults.note(f"{node.place}: '{option.name}' is not used, as a plan could gain by losing vehicles: {instead}")
        return
    if option.name == "phemlight-path":
        folder = _paths(node.path, value)[0]
        config.other_files += sorted(file for file in islice(folder.glob("*.*"), limits.FILES) if file.is_file())
        value = f"{folder}{os.sep}"
    elif option.kind == "FILE":
        files = _paths(node.path, value)
        for file in files:
            check_file(file)
        config.other_files += files
        config.xml_files += files if option.name in _XML_FILES else ()
        value = ",".join(map(str, files))
    config.options[option.name] = value
