"""The signals of a network under a policy, one simulation step at a time."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from sumo_lwre.control.clock import Clock
from sumo_lwre.control.outlook import OUTLOOKS
from sumo_lwre.control.prices import Prices
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import Objective
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.observation import Observation
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.relation import Relation
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.warm_up import running_since

REACH = OUTLOOKS[-1].horizon  # seconds that a schedule covers at least


@dataclass(frozen=True, eq=False)
class Briefing:
    """All that a controller is told beforehand. The `model` is `averaged`."""

    scenario: Scenario
    model: TrafficModel
    plan: Plan = field(default_factory=Plan)
    objective: Objective = field(default_factory=Objective)
    relations: Mapping[str, Mapping[str, Relation]] = field(default_factory=dict)
    seed: int = 0
    occupancy: Mapping[str, float] = field(default_factory=dict)


class Shown(NamedTuple):
    """What a signal shows: the state of phase number `phase` of a program, for `seconds` so far."""

    state: str = ""
    program: str = ""
    phase: int = 0
    seconds: float = 0.0


class Policy(Protocol):
    def decide(self, observation: Observation, now: int, again: int) -> None:
        """Set the clocks' schedules at tick `now`. The next decision comes at tick `again`."""


PolicyMaker = Callable[[Briefing, Sequence[Clock], Prices], Policy]


class PolicyRunner:
    """Asks the policy once a second. Signals that are left alone have clocks too, for it to predict them by."""

    def __init__(self, briefing: Briefing, policy: PolicyMaker) -> None:
        scenario, plan = briefing.scenario, briefing.plan
        self._begin, self._tick = scenario.start, scenario.step_length
        timings = (running_since(plan.timing(signal, scenario.begin), self._begin) for signal in scenario.signals)
        self._clocks = [
            Clock(signal, timing, begin=self._begin, tick=self._tick, reach=REACH)
            for signal, timing in zip(scenario.signals, timings, strict=True)
        ]
        end = scenario.last_departure if scenario.end is None else scenario.end
        self.prices = Prices(
            briefing.model.network, briefing.objective, plan.caps, briefing.relations, end, briefing.occupancy
        )
        self._policy = policy(briefing, self._clocks, self.prices)
        self._spacing = max(1, math.floor(1 / self._tick + 1e-6))
        self._now: int | None = None
        self._again = 0
        self._steered: list[Clock] = []
        self._under_way = False  # whether the signals have shown something before our first step

    def step(self, time: float, observe: Callable[[], Observation], shown: Callable[[str], Shown]) -> dict[str, str]:
        """The states to set before the step that starts at `time`, by signal."""
        now, first = round((time - self._begin) / self._tick), self._now is None
        self._under_way |= now != 0
        if now < 0 or now == self._now:
            return {}
        if not first and now - 1 != self._now:
            raise InputError(
                f"The controller was stepped at {time:g} s, out of turn: it must be stepped before every"
                f" simulation step of {self._tick:g} s, or yellow lights would last too long."
            )
        self._now = now
        taken = []
        for clock in self._clocks:
            if clock in self._steered:
                continue
            if not clock.signal.left_alone and (
                not self._under_way or _take_over(clock, shown(clock.signal.id), now, self._tick)
            ):
                taken.append(clock)
            else:
                clock.follow(shown(clock.signal.id).state, now)
        self._steered += taken
        if now >= self._again:
            self._again = now + self._spacing
            self._policy.decide(observe(), now, self._again)
        return {clock.signal.id: clock.state for clock in self._steered if clock.advance(now) or clock in taken}


def _take_over(clock: Clock, shown: Shown, now: int, tick: float) -> bool:
    """Start the clock where the signal stands. Outside its usual loop, it runs on by itself until it comes back."""
    signal = clock.signal
    places = [p for p, state in enumerate(signal.states) if state == shown.state]
    if shown.program == signal.program_id:
        places = [p for p in places if not signal.phase_numbers or signal.phase_numbers[p] == shown.phase]
    elif not places:
        raise InputError(f"Signal '{signal.id}' shows '{shown.state}', which is not in its program.")
    elif shown.phase in places:
        places = [shown.phase]
    if len(places) != 1:
        return False
    clock.resume(places[0], now - round(shown.seconds / tick), now)
    return True
