"""Run SUMO's routing tools on files that we wrote, and keep the demand that comes of them."""

from __future__ import annotations

import contextlib
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.reader import read_nodes
from sumo_lwre.model.errors import EngineError, InputError

Route = tuple[str, ...]
TOOL_TIMEOUT = 900.0
CAR = "passenger"


class Vehicle(NamedTuple):
    """Without a `type_id`, it has SUMO's default type of its class."""

    depart: float
    route: Route
    vehicle_class: str = CAR
    type_id: str = ""


@contextlib.contextmanager
def scratch_in(folder: Path) -> Iterator[Path]:
    """A temporary folder inside the output folder. If that is made for it and stays empty, it goes too."""
    existed = folder.is_dir()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = tempfile.TemporaryDirectory(prefix=".lwre-demand-", dir=folder)
    except OSError as error:
        raise InputError(f"{folder}: cannot be the output folder: {error.strerror}") from None
    try:
        with scratch as name:
            yield Path(name).absolute()
    finally:
        if not existed:
            with contextlib.suppress(OSError):
                folder.rmdir()


def run_tool(name: str, command: Sequence[str | Path], scratch: Path) -> None:
    try:
        done = subprocess.run(command, cwd=scratch, env=sumo_environment(), capture_output=True, timeout=TOOL_TIMEOUT)
    except subprocess.TimeoutExpired:
        raise EngineError(f"{name} did not finish within {TOOL_TIMEOUT:g} s") from None
    if done.returncode:
        raise EngineError(f"{name} failed: {done.stderr.decode(errors='replace').strip()[-600:]}")


def fastest_routes(net: Path, trips: Sequence[tuple[str, str, str]], folder: Path) -> dict[int, Route]:
    """duarouter's route for each (edge, edge, vehicle class) that has one, by index."""
    with scratch_in(folder) as scratch:
        rows = [f'<vType id="{name}" vClass="{name}"/>' for name in sorted({trip[2] for trip in trips})]
        rows += [
            f'<trip id="{t}" depart="0" from={quoteattr(origin)} to={quoteattr(destination)} type="{name}"/>'
            for t, (origin, destination, name) in enumerate(trips)
        ]
        (scratch / "trips.xml").write_text("\n".join(["<routes>", *rows, "</routes>"]), encoding="utf-8")
        if "," in str(net) or "${" in str(net):  # SUMO would split or expand it
            (scratch / "net.xml").symlink_to(net)
            net = Path("net.xml")
        options = "-r trips.xml -o routes.xml --alternatives-output NUL --ignore-errors --no-warnings --no-step-log"
        unchecked = "--xml-validation never --xml-validation.net never --xml-validation.routes never"
        run_tool("duarouter", [sumo_binary("duarouter"), "-n", net, *options.split(), *unchecked.split()], scratch)
        return {
            int(node.parent.get("id")): tuple(node.get("edges").split())
            for node in read_nodes(scratch / "routes.xml")
            if node.tag == "route" and node.parent
        }


def write_demand(folder: Path, stem: str, comment: str, vehicles: Iterable[Vehicle], types: Iterable[str] = ()) -> Path:
    """Write them as `stem.rou.xml`, after these vType elements."""
    ordered = sorted(vehicles)
    routes = {route: r for r, route in enumerate(dict.fromkeys(vehicle.route for vehicle in ordered))}
    classes = sorted({vehicle.vehicle_class for vehicle in ordered if not vehicle.type_id} - {CAR})
    rows = [*filter(None, types), *(f'<vType id="counted_{name}" vClass="{name}"/>' for name in classes)]
    rows += [f'<route id="{stem}{r}" edges={quoteattr(" ".join(route))}/>' for route, r in routes.items()]
    for v, vehicle in enumerate(ordered):
        type_id = vehicle.type_id or (f"counted_{vehicle.vehicle_class}" if vehicle.vehicle_class != CAR else "")
        typed = f" type={quoteattr(type_id)}" if type_id else ""
        way = f'depart="{vehicle.depart:.2f}" route="{stem}{routes[vehicle.route]}" departLane="best"'
        rows.append(f'<vehicle id="{stem}.{v}"{typed} {way}/>')
    return write_routes(folder, stem, comment, rows)


def write_routes(folder: Path, stem: str, comment: str, rows: Iterable[str]) -> Path:
    """Write these elements as `stem.rou.xml`. A different file of that name stays, and ours gets a number."""
    text = "\n    ".join([f'<?xml version="1.0" encoding="UTF-8"?>\n<!-- {comment} -->\n<routes>', *rows])
    return write_without_overwriting(folder, stem, ".rou.xml", f"{text}\n</routes>\n".encode())


def write_without_overwriting(folder: Path, stem: str, suffix: str, content: bytes) -> Path:
    """Write the file whole or not at all. A different file of that name stays, and ours gets a number."""
    names = (folder.absolute() / f"{stem}{f'-{n}' if n > 1 else ''}{suffix}" for n in count(1))
    path = next(name for name in names if not name.exists() or (name.is_file() and name.read_bytes() == content))
    if not path.exists():
        with scratch_in(folder) as scratch:
            (scratch / path.name).write_bytes(content)
            (scratch / path.name).replace(path)
    return path
