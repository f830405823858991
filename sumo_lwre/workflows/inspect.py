"""Show what was understood of a scenario: its window, demand, signals and the traffic model made of them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.convert.scenario import build_scenario
from sumo_lwre.convert.source import load_source
from sumo_lwre.ltm.condense import free_flows
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.network import EXIT, UNSIGNALLED, Movement, Network, Scenario
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.source import Source
from sumo_lwre.workflows.folder import DEFAULT_FOLDER, OutputFolder, or_temporary
from sumo_lwre.workflows.progress import Progress, show_notes, silent

HOUR = 3600.0


@dataclass(frozen=True)
class InspectResult:
    """`summary` is what `--json` prints. `files` holds the demand, if it had to be made."""

    summary: dict[str, Any]
    files: tuple[Path, ...]


def inspect(
    scenario: str | Path,
    *,
    routes: Iterable[str | Path] = (),
    additional: Iterable[str | Path] = (),
    begin: float | None = None,
    end: float | None = None,
    counts: str | Path | None = None,
    output: str | Path = DEFAULT_FOLDER,
    seed: int = 0,
    progress: Progress | None = None,
) -> InspectResult:
    """Read a scenario and describe it. It costs one SUMO run, with `seed`, which routes the demand.

    If `output` cannot be written to, the work is done in a temporary folder.
    """
    progress = progress or silent
    with or_temporary(output) as place, OutputFolder(place) as folder:
        progress("Reading the scenario")
        source = load_source(
            scenario, routes=routes, additional=additional, begin=begin, end=end, counts=counts, folder=folder.path
        )
        if place != output and source.made_routes:
            lost = f"{output} cannot be written to, so the demand that was made is not kept; name a folder with -o"
            source = replace(source, made_routes=(), notes=(*source.notes, lost))
        show_notes(source, progress)
        progress("Running the scenario's own programs in SUMO")
        recording = simulate(source, Plan(), seed=seed, scratch=folder.scratch, emissions=False, journeys=True)
        summary = describe(source, recording, build_scenario(source, recording))
    return InspectResult(summary, source.made_routes)


def describe(source: Source, recording: Recording, scenario: Scenario) -> dict[str, Any]:
    """Flows are in veh/h, as means over the time in which vehicles depart."""
    network = scenario.network
    entering, turning = _mean_flows(scenario)
    on_link = np.bincount([m.source for m in network.movements], turning, len(network.links))
    at_signal = np.bincount([m.signal + 1 for m in network.movements], turning, len(network.signals) + 1)[1:]
    entries: dict[str, float] = defaultdict(float)
    for i in np.flatnonzero(entering):
        entries[(*network.links[i].upstream_edges, network.links[i].edge)[0]] += float(entering[i])
    types = Counter(journey.vehicle_type for journey in recording.journeys)
    return {
        "configuration": source.config and str(source.config),
        "network": str(source.net),
        "routes": list(map(str, source.routes)),
        "additional": list(map(str, source.additional)),
        "options": dict(source.options),
        "begin": source.begin,
        "end": recording.end,
        "step_length": source.step_length,
        "edges": len(source.roads.edges),
        "vehicles": recording.due,
        "last_departure": source.last_departure,
        "synthetic_demand": source.synthetic_demand,
        "vehicle_types": [
            {"id": name, "vehicles": n, **(asdict(known) if (known := source.vehicle_types.get(name)) else {})}
            for name, n in types.most_common()
        ],
        "own_programs": {key: getattr(recording, key) for key in ("delay", "stops", "teleports")} | recording.fates,
        "signals": [_signal(signal, flow) for signal, flow in zip(network.signals, at_signal.tolist(), strict=True)],
        "entries": dict(sorted(entries.items(), key=lambda entry: -entry[1])),
        "links": [
            {
                **{key: getattr(link, key) for key in ("id", "edge", "lanes", "length", "free_flow_time", "storage")},
                "capacity": link.capacity * HOUR,
                "flow": flow,
            }
            for link, flow in zip(network.links, on_link.tolist(), strict=True)
        ],
        "movements": [_movement(network, m, flow) for m, flow in zip(network.movements, turning.tolist(), strict=True)],
        "notes": list(source.notes),
    }


def _mean_flows(scenario: Scenario) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The demand in veh/h that enters at each link and takes each movement, were there no queues."""
    network, demand = scenario.network, scenario.demand
    periods = int(np.flatnonzero(demand.inflow.any(axis=1))[-1]) + 1
    turning = free_flows(scenario)[:, [m.source for m in network.movements]] * demand.shares
    return demand.inflow[:periods].mean(axis=0) * HOUR, turning[:periods].mean(axis=0) * HOUR


def _signal(signal: Signal, flow: float) -> dict[str, Any]:
    return {
        "id": signal.id,
        "type": signal.kind,
        "program": signal.program_id,
        "cycle": signal.cycle,
        "offset": signal.offset,
        "shortest_cycle": signal.shortest_cycle,
        "longest_cycle": signal.longest_cycle,
        "flow": flow,
        "left_alone": signal.left_alone or None,
        "phases": [asdict(phase) for phase in signal.phases],
    }


def _movement(network: Network, movement: Movement, flow: float) -> dict[str, Any]:
    signal = None if movement.signal == UNSIGNALLED else network.signals[movement.signal]
    return {
        "from": network.links[movement.source].id,
        "to": None if movement.target == EXIT else network.links[movement.target].id,
        "flow": flow,
        "saturation_flow": movement.saturation_flow * HOUR,
        "signal": signal and signal.id,
        "link_index": signal and movement.link_index,
        "green": signal and sum(p.duration for p in signal.phases if p.state[movement.link_index] in "GgsOo"),
        "yields_to": list(movement.yields_to),
    }
