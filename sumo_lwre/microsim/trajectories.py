"""Record trajectories on chosen edges, and the states that their signals really show."""

from __future__ import annotations

import contextlib
import re
import xml.etree.ElementTree as ET
from collections.abc import Collection
from pathlib import Path

from sumo_lwre.microsim.command import Recorders, run_file, run_folder, sumo_arguments
from sumo_lwre.microsim.process import StandstillError, run_sumo
from sumo_lwre.microsim.rows import rows
from sumo_lwre.model.errors import EngineError
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.trace import Trace, TrackPoint

PERIOD = 1.0  # seconds between sightings

# SUMO writes ids into this output unescaped, so each signal gets a file of its own, which is not read as XML.
_STATE = re.compile(r'\s*<tlsState time="([-\d.]+)".* state="(\w*)"')


def trace(
    scenario: Scenario,
    plan: Plan,
    *,
    seed: int,
    scratch: Path,
    edges: Collection[str],
    signals: Collection[str],
    begin: float,
    end: float,
) -> Trace:
    """The part from `begin` to `end` of the run that `simulate` makes with this seed.

    SUMO runs the whole window all the same: an earlier end would change the rate of flows that have none.
    """
    try:
        with run_folder(scratch) as folder:
            events, selection = run_file(folder, "events"), run_file(folder, "selection")
            sightings = run_file(folder, "fcd")
            states = {signal: run_file(folder, f"shown-{s}") for s, signal in enumerate(signals)}
            root = ET.Element("additional")
            for signal, path in states.items():
                ET.SubElement(root, "timedEvent", type="SaveTLSStates", source=signal, dest=path.name)
            ET.ElementTree(root).write(events, encoding="utf-8")
            selection.write_text("".join(f"edge:{edge}\n" for edge in edges), encoding="utf-8")
            words = sumo_arguments(scenario, plan, folder, seed, Recorders(emissions=False), [events])
            options = {
                name: value
                for name, value in zip(words[::2], words[1::2], strict=True)
                if not name.startswith(("--fcd-output", "--device.fcd."))
            }
            options |= {
                "--fcd-output": sightings.name,
                "--fcd-output.filter-edges.input-file": selection.name,
                "--fcd-output.attributes": "lane,edge,pos,speed",
                "--device.fcd.begin": str(begin),
                "--device.fcd.period": str(max(1, round(PERIOD / scenario.step_length)) * scenario.step_length),
            }
            # Traffic that locks for good does so long after the part that is read.
            with contextlib.suppress(StandstillError):
                run_sumo(scenario, [word for option in options.items() for word in option], folder)
            shown = {signal: _read_states(path, begin, end) for signal, path in states.items()}
            return Trace(seed, begin, end, _read_sightings(sightings, set(edges), end), shown)
    except OSError as error:
        raise EngineError(f"cannot run SUMO in {scratch}: {error.strerror or error}") from error


def _read_sightings(path: Path, edges: Collection[str], end: float) -> dict[str, tuple[TrackPoint, ...]]:
    vehicles: dict[str, list[TrackPoint]] = {}
    for step in rows(path):
        time = float(step.attrib["time"])
        if time > end:
            break
        for vehicle in step.iter("vehicle"):
            edge = vehicle.get("edge") or vehicle.get("lane", "").rpartition("_")[0]
            if edge in edges:
                sighting = TrackPoint(time, edge, float(vehicle.attrib["pos"]), float(vehicle.attrib["speed"]))
                vehicles.setdefault(vehicle.attrib["id"], []).append(sighting)
    return {name: tuple(sightings) for name, sightings in vehicles.items()}


def _read_states(path: Path, begin: float, end: float) -> tuple[tuple[float, str], ...]:
    shown: list[tuple[float, str]] = []
    with path.open(encoding="utf-8", errors="replace") as lines:
        for row in filter(None, map(_STATE.match, lines)):
            time, state = float(row[1]), row[2]
            if time >= end:
                break
            if time <= begin:
                shown = [(begin, state)]
            elif not shown or shown[-1][1] != state:
                shown.append((time, state))
    return tuple(shown)
