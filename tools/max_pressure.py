"""Max-pressure control in the program's stage order: the baseline that the benchmark compares with."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.control.clock import Clock
from sumo_lwre.control.controller import Briefing
from sumo_lwre.control.estimate import links_by_lane
from sumo_lwre.control.prices import Prices
from sumo_lwre.model.network import EXIT, UNSIGNALLED
from sumo_lwre.model.observation import Observation

SIGHT = 100.0  # metres on either side of the stop line


class MaxPressure:
    """Keeps a green while no other stage has more pressure. The clocks hold it to the safety rules.

    A movement's pressure is its saturation flow times its share of the vehicles before the line, less that
    of those queueing after it. The first are counted within `SIGHT`, across as many short edges as that takes.
    """

    def __init__(self, briefing: Briefing, clocks: Sequence[Clock], prices: Prices) -> None:
        self._clocks, self._network = clocks, briefing.model.network
        self._link_of = links_by_lane(self._network, briefing.scenario.roads)
        self._shares = briefing.model.demand.shares[0]
        self._leaving: list[list[int]] = [[] for _ in self._network.links]
        for m, movement in enumerate(self._network.movements):
            self._leaving[movement.source].append(m)
        self._ahead = [self._lines_ahead(i, 0.0, 1.0) for i in range(len(self._leaving))]
        self._target = np.array([movement.target for movement in self._network.movements])
        self._saturation = np.array([movement.saturation_flow for movement in self._network.movements])
        self._open = [self._greens(s, clock.signal.states) for s, clock in enumerate(clocks)]

    def _greens(self, signal: int, states: Sequence[str]) -> NDArray[np.bool_]:
        """Whether each phase gives green to each movement."""
        movements = self._network.movements
        return np.array([[m.signal == signal and state[m.link_index] in "Gg" for m in movements] for state in states])

    def _lines_ahead(self, link: int, metres: float, share: float) -> list[tuple[int, float, float]]:
        """The signalled movements within sight of a link's head: each with its distance and probability."""
        found = []
        for m in self._leaving[link]:
            movement, part = self._network.movements[m], share * self._shares[m]
            if movement.signal != UNSIGNALLED:
                found.append((m, metres, part))
            elif movement.target != EXIT and part > 0.01:
                further = metres + max(1.0, self._network.links[movement.target].length)
                found += self._lines_ahead(movement.target, further, part) if further < SIGHT else []
        return found

    def decide(self, observation: Observation, now: int, again: int) -> None:
        waiting, beyond = np.zeros(len(self._shares)), np.zeros(len(self._leaving) + 1)
        for vehicle in observation.vehicles:
            if (link := self._link_of.get(vehicle.lane)) is not None:
                for m, metres, share in self._ahead[link]:
                    waiting[m] += share * (vehicle.distance + metres < SIGHT)
                if vehicle.speed < 1 and self._network.links[link].length - vehicle.distance < SIGHT:
                    beyond[link] += 1
        pressure = self._saturation * np.maximum(0.0, waiting - self._shares * beyond[self._target])
        for clock, opened in zip(self._clocks, self._open, strict=True):
            if not clock.signal.left_alone and clock.may_choose(now):
                stages = opened @ pressure
                schedule = np.zeros_like(clock.schedule)
                clock.adopt(schedule, now if stages[clock.rules.green].max() > stages[clock.phase] else again)
