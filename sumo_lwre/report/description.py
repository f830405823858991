"""What was understood of a scenario, as `inspect` gives it."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import asdict

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.ltm.condense import free_flows
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.names import Names
from sumo_lwre.model.network import EXIT, UNSIGNALLED, Movement, Network, TrafficModel
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal
from sumo_lwre.report.peaks import counted_junctions

HOUR = 3600.0


def describe(scenario: Scenario, recording: Recording, model: TrafficModel, today: Recording) -> dict[str, object]:
    """Flows are in veh/h, as means over the time in which vehicles depart. `today` is the run without growth."""
    network = model.network
    entering, turning = _mean_flows(model)
    on_link = np.bincount([m.source for m in network.movements], turning, len(network.links))
    at_signal = np.bincount([m.signal + 1 for m in network.movements], turning, len(network.signals) + 1)[1:]
    entries: dict[str, float] = defaultdict(float)
    for i in np.flatnonzero(entering):
        entries[(*network.links[i].upstream_edges, network.links[i].edge)[0]] += float(entering[i])
    types = Counter(journey.vehicle_type for journey in recording.journeys)
    return {
        "configuration": scenario.config and str(scenario.config),
        "network": str(scenario.net),
        "routes": list(map(str, scenario.routes)),
        "additional": list(map(str, scenario.additional)),
        "options": dict(scenario.options),
        "begin": scenario.begin,
        "end": recording.end,
        "warm_up": scenario.warm_up,
        "growth": scenario.growth,
        "step_length": scenario.step_length,
        "edges": len(scenario.roads.edges),
        "vehicles": recording.due,
        "last_departure": scenario.last_departure,
        "synthetic_demand": scenario.synthetic_demand,
        "vehicle_types": [
            {"id": name, "vehicles": n, **(asdict(known) if (known := scenario.vehicle_types.get(name)) else {})}
            for name, n in types.most_common()
        ],
        "own_programs": {key: getattr(recording, key) for key in ("delay", "stops", "teleports")} | recording.fates,
        "signals": [
            _signal(signal, scenario.names, flow)
            for signal, flow in zip(network.signals, at_signal.tolist(), strict=True)
        ],
        "entries": dict(sorted(entries.items(), key=lambda entry: -entry[1])),
        "entry_names": {edge: scenario.names.edge(edge) for edge in entries},
        "links": [
            {
                **{key: getattr(link, key) for key in ("id", "edge", "lanes", "length", "free_flow_time", "storage")},
                "capacity": link.capacity * HOUR,
                "flow": flow,
            }
            for link, flow in zip(network.links, on_link.tolist(), strict=True)
        ],
        "movements": [_movement(network, m, flow) for m, flow in zip(network.movements, turning.tolist(), strict=True)],
        "counts": _counts(scenario, today),
        "notes": list(scenario.notes),
    }


def _counts(scenario: Scenario, recording: Recording) -> dict[str, object] | None:
    """`made` is by the times of departure, and `driven` by those at which the run's vehicles turned."""
    counts, names = scenario.counts, scenario.names
    if not (counts and counts.made):
        return None
    driven = counts.fit((journey.edges, journey.exit_times) for journey in (*recording.under_way, *recording.journeys))
    named = {
        edges: (match.signal, names.label(match.signal, short=True), code)
        for match in counts.matches
        for code, edges in match.movements
    }
    counted = np.nansum(counts.volumes, axis=0).tolist()
    return {
        "begin": float(counts.times[0]),
        "end": float(counts.times[-1]),
        "dates": list(counts.dates),
        "junctions": counted_junctions(scenario, counts),
        "left_out": dict(counts.left_out),
        "table": counts.table and counts.table.name,
        "matches": [
            {"counted": name, "signal": signal, "name": names.signal(signal), "label": names.label(signal), "by": by}
            for name, signal, by in dict.fromkeys(match[:3] for match in counts.matches)
        ],
        **{
            key: {"geh_under_5": fit.share, "highest_geh": fit.highest}
            for key, fit in (("made", counts.made), ("driven", driven))
        },
        "turns": [
            {
                **dict(zip(("signal", "label", "movement"), named.get(turn, (None, None, None)), strict=True)),
                **{"from": turn[0], "to": turn[-1], "counted": counted[t], "made": int(counts.made.vehicles[t])},
                **{"driven": int(driven.vehicles[t]), "geh": float(driven.geh[t])},
            }
            for t, turn in enumerate(counts.turns)
        ],
    }


def _mean_flows(model: TrafficModel) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The demand in veh/h that enters at each link and takes each movement, were there no queues."""
    network, demand = model.network, model.demand
    periods = int(np.flatnonzero(demand.inflow.any(axis=1))[-1]) + 1
    turning = free_flows(model)[:, [m.source for m in network.movements]] * demand.shares
    return demand.inflow[:periods].mean(axis=0) * HOUR, turning[:periods].mean(axis=0) * HOUR


def _signal(signal: Signal, names: Names, flow: float) -> dict[str, object]:
    controller, groups = controller_of(signal), signal.groups
    number = {link: n for n, links in enumerate(groups.groups) for link in links}
    intergreens = {
        (number[link], number[foe]): seconds
        for (link, foe), seconds in sorted(groups.intergreens.items(), key=lambda item: item[1])
        if link in number and foe in number
    }
    return {
        "id": signal.id,
        "name": names.signal(signal.id),
        "label": names.label(signal.id),
        "type": signal.kind,
        "program": signal.program_id,
        "control": controller.name,
        "cycle": controller.cycle or signal.cycle,
        "offset": controller.offset,
        "shortest_cycle": signal.shortest_cycle,
        "longest_cycle": signal.longest_cycle,
        "flow": flow,
        "left_alone": signal.left_alone or None,
        "schedule": [{"begin": since, "program": own.program_id} for since, own in signal.schedule],
        "phases": [asdict(phase) for phase in signal.phases],
        "groups": [list(links) for links in groups.groups],
        "intergreens": [{"from": a, "to": b, "seconds": seconds} for (a, b), seconds in sorted(intergreens.items())],
        "crossings": [{"link_index": link, **crossing._asdict()} for link, crossing in groups.crossings.items()],
        "yellow_traps": sorted({trap.turn for trap in controller.yellow_traps()}),
    }


def _movement(network: Network, movement: Movement, flow: float) -> dict[str, object]:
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
