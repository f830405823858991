"""The model's links and movements, with capacities that follow from the roads and the fleet."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.convert.lanes import LaneChoices, LaneUse
from sumo_lwre.model.network import EXIT, MINOR_FLOW, UNSIGNALLED, Link, Movement, Network, lights
from sumo_lwre.model.roads import Connection, VehicleType
from sumo_lwre.model.scenario import Scenario

STARTUP_LOSS = 1.2
CRITICAL_GAP = 4.5
DAWDLING = 0.8  # seconds of headway per unit of sigma, at steps of 1 s
DECELERATION = 4.5
DISPERSION = 0.1  # SUMO's spread of desired speeds
LEAST_FOE_FLOW = 0.004  # veh/s; a thinner stream takes under 2% of a capacity
HEADROOM = 1.25  # a link passes this much more than its movements are thought to, so that those can be corrected upward
FIRST_IN_LINE = 0.8  # vehicles per lane that wait for one light before they block those behind
INSIDE_JUNCTION = 1.5  # vehicles that wait beyond the stop line for a gap
PASSED = 5.0  # waiting vehicles that others drive round, where another lane leads their way
EDGE_PACE = 1.02  # slow drivers hold up fast ones
PULLING_AWAY = 0.35  # the share of the time lost in reaching full speed that falls beyond the junction
MOVING = "GOgos"


@dataclass(frozen=True)
class MeanVehicle:
    """Means over the vehicles of a link or a movement."""

    spacing: float
    reaction: float
    accel: float
    dawdle: float
    speed_factor: float
    max_speed: float

    def speed(self, limit: float) -> float:
        return max(0.5, min(limit * self.speed_factor, self.max_speed))

    def saturation_flow(self, limit: float) -> float:
        """Veh/s in one lane: car following keeps the reaction time, plus the time to cover one vehicle's space."""
        return 1 / (self.reaction + self.spacing / self.speed(limit))

    def travel_time(self, length: float, limit: float) -> float:
        speed = self.speed(limit)
        return length / max(speed - self.dawdle, speed / 2)

    def pull_away(self, length: float, limit: float) -> float:
        """Seconds lost on an edge by a vehicle that stood before the junction."""
        speed = self.speed(limit)
        return PULLING_AWAY * min(speed / (2 * self.accel), length / speed)


def _traits(kind: VehicleType, step: float) -> tuple[float, ...]:
    reaction = kind.tau + DAWDLING * kind.sigma * step
    dawdle = kind.sigma * kind.accel * step / 2
    return kind.length + kind.min_gap, reaction, kind.accel, dawdle, kind.speed_factor, kind.max_speed


class NetworkBuilder:
    """`vehicles` is [vehicle type, movement] over the `pairs` of links."""

    def __init__(
        self,
        scenario: Scenario,
        found: LaneChoices,
        use: LaneUse,
        pairs: list[tuple[int, int]],
        vehicles: NDArray[np.float64],
        types: list[VehicleType],
    ) -> None:
        self.scenario, self.found, self.groups, self.pairs = scenario, found, use.groups, pairs
        self.flow = vehicles.sum(axis=0)
        self.traits = vehicles.T @ np.array([_traits(kind, scenario.step_length) for kind in types])
        self.by_class: dict[str, NDArray[np.float64]] = {}
        for kind, counts in zip(types, vehicles, strict=True):
            self.by_class[kind.vehicle_class] = self.by_class.get(kind.vehicle_class, 0.0) + counts
        self.signal_number = {signal.id: s for s, signal in enumerate(scenario.signals)}
        self.ways = [self._ways(*pair) for pair in pairs]
        self.leaving: dict[int, list[int]] = defaultdict(list)
        self.entering: dict[int, list[int]] = defaultdict(list)
        for m, (link, target) in enumerate(pairs):
            self.leaving[link].append(m)
            self.entering[target].append(m)

    def build(self, seconds: float) -> Network:
        links = tuple(self._link(i) for i in range(len(self.groups)))
        movements = [self._movement(m, links) for m in range(len(self.pairs))]
        users: dict[int, list[int]] = defaultdict(list)
        for m, ways in enumerate(self.ways):
            for c in ways if self.flow[m] >= LEAST_FOE_FLOW * seconds else ():
                users[c].append(m)
        for m, movement in enumerate(movements):
            foes = {f for c in self.ways[m] for foe in self._connection(c).yields_to for f in users.get(foe, ())}
            met = tuple(f for f in sorted(foes) if self._meets(movement, movements[f]))
            movements[m] = replace(movement, yields_to=met, critical_gap=CRITICAL_GAP * self._exposure(m, met))
        for leaving in self.leaving.values():
            for m, bay in self._bays(leaving, movements, links).items():
                movements[m] = replace(movements[m], bay=bay)
        return Network(links, tuple(movements), self.scenario.signals, STARTUP_LOSS)

    def _connection(self, c: int) -> Connection:
        return self.scenario.roads.connections[c]

    def _ways(self, link: int, target: int) -> list[int]:
        """The connections that a movement drives on: those into its own next lanes, where there are any."""
        if target == EXIT:
            return []
        (edge, lanes), (onward, next_lanes) = self.groups[link], self.groups[target]
        ways = [c for c in self.found.between.get((edge, onward), ()) if self._connection(c).from_lane in lanes]
        return [c for c in ways if self._connection(c).to_lane in next_lanes] or ways

    def _fleet(self, movements: list[int]) -> MeanVehicle:
        return MeanVehicle(*map(float, self.traits[movements].sum(axis=0) / self.flow[movements].sum()))

    def _limit(self, link: int) -> float:
        edge, lanes = self.groups[link]
        return max(self.scenario.roads.edges[edge].lanes[lane].speed for lane in lanes)

    def _crossing(self, m: int, fleet: MeanVehicle) -> tuple[float, float]:
        """Metres and seconds that the junction adds, with the time lost in slowing for a turn."""
        if not self.ways[m]:
            return 0.0, 0.0
        way = self._connection(self.ways[m][0])
        before, after = (fleet.speed(self._limit(link)) for link in self.pairs[m])
        turn = min(fleet.speed(way.speed), before, after)
        slowing = (before - turn) ** 2 / (2 * before * DECELERATION) + (after - turn) ** 2 / (2 * after * fleet.accel)
        return way.length, fleet.travel_time(way.length, way.speed) + slowing

    def _link(self, i: int) -> Link:
        edge, lanes = self.groups[i]
        length, limit = self.scenario.roads.edges[edge].length, self._limit(i)
        fleet = self._fleet(self.leaving[i])
        crossings = np.array([self._crossing(m, fleet) for m in self.entering[i]]).reshape(-1, 2)
        interior, crossing_time = self.flow[self.entering[i]] @ crossings / self.flow[self.leaving[i]].sum()
        free_flow_time = fleet.travel_time(length, limit) + float(crossing_time)
        capacity = HEADROOM * len(lanes) * fleet.saturation_flow(limit)
        # Queues keep most junctions clear, but fill those where only the lanes change.
        storage = len(lanes) * (length + float(interior) / 2) / fleet.spacing
        return Link(
            id=f"{edge}_{'+'.join(map(str, lanes))}",
            edge=edge,
            length=length,
            free_flow_time=free_flow_time,
            wave_time=max(1.0, storage / capacity - free_flow_time),
            capacity=capacity,
            storage=storage,
            lanes=len(lanes),
            dispersion=DISPERSION * free_flow_time,
            lane_indices=lanes,
            classes=self._classes(self.leaving[i]),
            edge_time=EDGE_PACE * fleet.travel_time(length, limit),
            pull_away=fleet.pull_away(length, limit),
        )

    def _classes(self, movements: list[int]) -> tuple[tuple[str, float], ...]:
        shares = {name: counts[movements].sum() / self.flow[movements].sum() for name, counts in self.by_class.items()}
        return tuple((name, float(share)) for name, share in shares.items() if share)

    def _movement(self, m: int, links: tuple[Link, ...]) -> Movement:
        link, target = self.pairs[m]
        if not self.ways[m]:
            return Movement(link, target, links[link].capacity / HEADROOM)
        way, fleet = self._connection(self.ways[m][0]), self._fleet([m])
        flow = links[link].lanes * fleet.saturation_flow(min(way.speed, self._limit(link)))
        signal = self.signal_number.get(way.signal, UNSIGNALLED) if way.link_index >= 0 else UNSIGNALLED
        if signal == UNSIGNALLED and way.state in "sw":
            flow /= 2  # everyone stops first
        elif signal == UNSIGNALLED and way.state in "m=" and way.yields_to:
            flow *= MINOR_FLOW
        return Movement(link, target, flow, signal, max(0, way.link_index))

    def _exposure(self, m: int, foes: tuple[int, ...]) -> float:
        """The share of the foes' flow that one vehicle must yield to: merging, it meets only some of their lanes."""
        if not foes:
            return 0.0
        met = [[np.isin(self.ways[f], self._connection(c).yields_to).mean() for f in foes] for c in self.ways[m]]
        return float(np.average(np.mean(met, axis=0), weights=self.flow[list(foes)]))

    def _bays(self, leaving: list[int], movements: list[Movement], links: tuple[Link, ...]) -> dict[int, float]:
        """Movements that are held up together share one waiting place, in proportion to their flows."""
        together: dict[tuple[str, bool], list[int]] = defaultdict(list)
        for m in leaving:
            inside = any(self._connection(c).waits_inside for c in self.ways[m])
            together[lights(self.scenario.signals, movements[m]), inside].append(m)
        link = links[self.pairs[leaving[0]][0]]
        bays = {}
        for (_, inside), own in together.items():
            place = link.lanes * (INSIDE_JUNCTION if inside else FIRST_IN_LINE * (len(leaving) > 1))
            others = [m for m in leaving if m not in own]
            if self.flow[[m for m in others if self._has_other_lane(m)]].sum() > self.flow[others].sum() / 2:
                place += min(PASSED, link.storage / 3)
            for m in own:
                # With several lanes, a full lane ahead holds up only the one that leads to it.
                beside = (link.lanes > 1 and len(leaving) > 1) * min(PASSED, link.storage / link.lanes / 2)
                bays[m] = place * max(0.25, float(self.flow[m] / self.flow[own].sum())) + beside
        return bays

    def _has_other_lane(self, m: int) -> bool:
        link, target = self.pairs[m]
        edge, lanes = self.groups[link]
        onward = "" if target == EXIT else self.groups[target][0]
        return any(way.from_lane not in lanes for way in self.found.connections(edge, onward))

    def _meets(self, movement: Movement, foe: Movement) -> bool:
        """Whether the foe can be moving while the movement has to yield."""
        if movement.source == foe.source:
            return False
        if movement.signal == UNSIGNALLED:
            return True
        return any(
            state[movement.link_index] in "gos" and (foe.signal != movement.signal or state[foe.link_index] in MOVING)
            for state in self.scenario.signals[movement.signal].states
        )
