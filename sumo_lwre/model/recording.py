"""What one SUMO run measured."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.circles import substance
from sumo_lwre.model.people import BUSES, MODES, TRAMS, WALKERS, BusLine, Group, Tally, people_in
from sumo_lwre.model.service import Service
from sumo_lwre.model.stop_line_times import StopLineTimes


@dataclass(frozen=True)
class Journey:
    """A vehicle due in the window: when it wants to leave, its type's id, and its route.

    `exit_times` has the time at which it left each edge, as far as it got, if that was recorded.
    """

    depart: float
    vehicle_type: str
    edges: tuple[str, ...]
    exit_times: tuple[float, ...] = ()

    def since(self, time: float) -> Journey:
        """Return the rest of the journey, as if the vehicle set out at this time from the edge that it is on."""
        passed = min(bisect_left(self.exit_times, time), len(self.edges) - 1)
        return Journey(time, self.vehicle_type, self.edges[passed:], self.exit_times[passed:])


@dataclass(frozen=True, eq=False)
class Recording:
    """`delay` (time loss plus wait to enter, in s) and `stops` are means over the `due` vehicles.

    At `end`, each of those has `arrived`, is `driving`, is `waiting` to enter, or was `discarded` on its way.
    A car whose driver has not come is not due. `emissions_g` covers junction interiors too.
    Arrays are [interval, edge] over `edges`, all ordinary edges; the last interval may be short.
    `occupancy` is the mean number of vehicles, `distance` is in metres, `left` counts vehicles that
    left or arrived, and `time_loss` is in seconds and includes the junction that the edge leads into.
    `edge_emissions_g` has the scenario's local pollutants too. `junction_emissions_g` has, by edge, the window's grams
    in the junction that it leads into.
    `entry_delay` is the seconds waited to enter, by first edge.
    The emission mappings and `journeys` are empty unless the run was asked for them. With the journeys come
    `lane_counts`: the vehicles that drove on from each lane of a signal's or a minor road's approach,
    `crossed`: the walkers on each signalled crossing, and `shown`: the (time, state) changes of the signals that
    respond to traffic. `by_class` has the delay by SUMO's class, walkers too.
    If asked for, `approaches` has the time lost from the signal before to each signal, by the edge that ends at it,
    and `turns` the same for those who turn across traffic, where the phasing may differ from the own one.
    `lines` has the seconds that each bus or tram lost.
    `riders` are the persons that the scenario put into each class of vehicle. On the `locked` edges, someone stood
    for minutes. With those and emissions, `stopped` counts the vehicles that leave an edge after a stop on it, and
    again if they stopped on the one before.

    After a warm-up, its vehicles are not due, but what they drive and emit in the window is in the totals by edge and
    in `emissions_g`. With the journeys, `under_way` has the rest of theirs, from the window's begin.
    `followed` and `emissions_after_g` are read through `whole` and `emitted_after`.
    """

    seed: int
    begin: float
    end: float
    delay: float
    stops: float
    due: int
    waiting: int
    teleports: int
    emissions_g: Mapping[str, float]
    edges: tuple[str, ...]
    interval: float
    occupancy: NDArray[np.float64]
    distance: NDArray[np.float64]
    left: NDArray[np.float64]
    time_loss: NDArray[np.float64]
    entry_delay: NDArray[np.float64]
    edge_emissions_g: Mapping[str, NDArray[np.float64]]
    journeys: tuple[Journey, ...] = ()
    lane_counts: Mapping[tuple[str, int], float] = field(default_factory=dict)
    driving: int = 0
    discarded: int = 0
    by_class: Mapping[str, Tally] = field(default_factory=dict)
    approaches: Mapping[str, Tally] = field(default_factory=dict)
    turns: Mapping[str, Tally] = field(default_factory=dict)
    lines: Mapping[BusLine, tuple[float, ...]] = field(default_factory=dict)
    riders: Mapping[str, int] = field(default_factory=dict)
    crossed: Mapping[str, float] = field(default_factory=dict)
    locked: frozenset[str] = frozenset()
    shown: Mapping[str, Sequence[tuple[float, str]]] = field(default_factory=dict)
    stopped: NDArray[np.float64] | None = None
    service: Service | None = None
    under_way: tuple[Journey, ...] = ()
    followed: Recording | None = None
    emissions_after_g: Mapping[str, float] = field(default_factory=dict)
    junction_emissions_g: Mapping[str, NDArray[np.float64]] = field(default_factory=dict)
    stop_lines: StopLineTimes | None = None

    @property
    def whole(self) -> Recording:
        """The recording of the window's vehicles and walkers up to their arrival; this one if they were not followed.

        They are followed for half an hour at most. `emissions_g` is the sum of their trips, and `teleports` are
        anyone's until the last has arrived. The arrays have two rows, the window and the time after it. They hold these
        vehicles' part of each edge's totals, by their share of the seconds spent there in each interval.
        It has no journeys, no service and no signal states. If the service was asked for, it has `stop_lines`.
        """
        return self.followed or self

    @property
    def arrived(self) -> int:
        return self.due - self.driving - self.waiting - self.discarded

    @property
    def outside_time(self) -> float:
        """Vehicle-seconds spent waiting to enter."""
        return float(self.entry_delay.sum())

    @property
    def fates(self) -> dict[str, int]:
        """What became of the vehicles that were due."""
        return {"arrived": self.arrived, "driving": self.driving, "waiting": self.waiting, "discarded": self.discarded}

    @property
    def by_mode(self) -> dict[str, Tally]:
        """Of cars, buses, trams, cyclists and walkers, those that there are."""
        modes = {name: MODES.get(name, "cars") for name in self.by_class}
        return {
            mode: Tally.of(tally for name, tally in self.by_class.items() if modes[name] == mode)
            for mode in dict.fromkeys(("cars", *reversed(MODES.values())))
            if mode in modes.values()
        }

    @property
    def by_group(self) -> dict[Group, Tally]:
        transit = Tally.of(self.by_class.get(name, Tally()) for name in (*BUSES, *TRAMS))
        groups = {Group("walkers"): self.by_class.get(WALKERS, Tally()), Group("transit"): transit}
        groups |= {Group("approach", edge): tally for edge, tally in self.approaches.items()}
        groups |= {Group("turn", edge): tally for edge, tally in self.turns.items()}
        return {group: tally for group, tally in groups.items() if tally.members}

    def people(self, occupancy: Mapping[str, float]) -> Tally:
        """Everyone, and the seconds that they lost, with so many in each class of vehicle."""
        weighed = ((people_in(name, occupancy), tally) for name, tally in self.by_class.items())
        return Tally.of((people * tally.members, people * tally.seconds) for people, tally in weighed)

    def columns(self, edges: tuple[str, ...]) -> list[int]:
        index = {edge: e for e, edge in enumerate(self.edges)}
        return [index[edge] for edge in edges]

    def emitted(self, pollutant: str, edges: tuple[str, ...] = ()) -> float:
        """Grams over the window on these edges, or in the whole network, whatever circle the pollutant has."""
        if not edges:
            return self.emissions_g[substance(pollutant)]
        return float(self.edge_emissions_g[pollutant][:, self.columns(edges)].sum())

    def emitted_after(self, pollutant: str, edges: tuple[str, ...] = ()) -> float:
        """Return the grams that the window's vehicles emit after its end, on these edges or in the whole network.

        It is zero if they were not followed.
        """
        whole = self.whole
        if not whole.emissions_after_g:
            return 0.0
        if not edges:
            return whole.emissions_after_g[substance(pollutant)]
        return float(whole.edge_emissions_g[pollutant][-1, whole.columns(edges)].sum())
