"""Safe plans, varied at random, under which a scenario shows the range of its traffic."""

from __future__ import annotations

import math
import random

from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal
from sumo_lwre.search.styles import Style, in_style

CYCLE_FACTORS = (0.6, 1.3)
GREEN_SPREAD = 0.2  # standard deviation of the logarithm; much more jams a busy network, which no good plan does


def varied_plan(scenario: Scenario, seed: int) -> Plan:
    """The own programs with a longer or shorter cycle, other splits and other offsets."""
    rng = random.Random(seed)
    factor = rng.uniform(*CYCLE_FACTORS)
    timings = {}
    for signal in scenario.signals:
        if signal.stages and not signal.left_alone:
            durations = _varied_durations(signal, factor, rng)
            nominal = Timing.periodic(durations, rng.randrange(math.ceil(sum(durations))), scenario.begin)
            style = Style("fixed" if controller_of(signal).steerable else "coordinated")
            if timing := in_style(signal, nominal, style, scenario):
                timings[signal.id] = timing
    return Plan(timings)


def _varied_durations(signal: Signal, factor: float, rng: random.Random) -> list[float]:
    wanted = (round(phase.duration * factor * rng.lognormvariate(0, GREEN_SPREAD)) for phase in signal.phases)
    spare = [max(min(w, phase.longest) - phase.shortest, 0.0) for w, phase in zip(wanted, signal.phases, strict=True)]
    room = max(signal.longest_cycle - signal.shortest_cycle, 0.0)
    if sum(spare) > room:
        spare = [math.floor(seconds * room / sum(spare)) for seconds in spare]
    return [phase.shortest + seconds for phase, seconds in zip(signal.phases, spare, strict=True)]
