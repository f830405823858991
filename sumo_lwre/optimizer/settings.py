"""The options of an optimisation: their checks and their defaults."""

from __future__ import annotations

import hashlib
import math
from typing import Literal, get_args

from pydantic import Field

from sumo_lwre.model.emission_fleet import fleet_fingerprint
from sumo_lwre.model.errors import require
from sumo_lwre.model.plan import ControlKind, TimingKind
from sumo_lwre.model.rules import Rules
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.stored import Stored
from sumo_lwre.optimizer.goals import DEFAULT_CONFIDENCE, Goals
from sumo_lwre.runtime.progress import Progress

Method = Literal["auto", "milp", "search"]
DemandKind = Literal["given", "typical"]
MOST_SLOTS = 16
MOST_DAY_PLANS = 24
ONE_PLAN_HOURS = 3.0
PRELOAD = ("sumo_lwre.optimizer.proposing",)


class Settings(Stored):
    """All that shapes the work, beside the clock. `slots` plans are tried in each round.

    With `until_no_gain`, the time limit is the default, and the search may end before it.
    """

    seed: int = Field(ge=0)
    time_limit: float = Field(gt=0)
    slots: int = Field(ge=2, le=MOST_SLOTS)
    timing: TimingKind = "splits"
    method: Method = "auto"
    objective: str = "delay"
    caps: tuple[str, ...] = ()
    equity: tuple[str, ...] = ()
    confidence: float = Field(default=DEFAULT_CONFIDENCE, ge=0.5, lt=1)
    exact: bool = False
    respect_max_dur: bool = False
    calibrated: bool = False
    scenario: str = ""
    demand: DemandKind = "given"
    rules: Rules = Rules()
    until_no_gain: bool = False
    control: ControlKind = "auto"
    day_plans: int | None = Field(default=None, ge=1, le=MOST_DAY_PLANS)


def check_options(
    time_limit: float | None,
    seed: int,
    *,
    timing: str,
    demand: str,
    control: str,
    method: str = "auto",
    confidence: float = DEFAULT_CONFIDENCE,
    day_plans: int | None = None,
) -> None:
    require(
        (day_plans in (None, *range(1, MOST_DAY_PLANS + 1)), f"--day-plans must be from 1 to {MOST_DAY_PLANS}"),
        (
            day_plans is None or timing in ("splits", "fixed"),
            f"--timing {timing} changes the timings from cycle to cycle, which --day-plans rules out",
        ),
        (time_limit is None or 0 < time_limit < math.inf, f"--time-limit must be above 0 s, not {time_limit}"),
        (seed >= 0, f"--seed must not be negative, as {seed} is"),
        (timing in get_args(TimingKind), f"--timing is one of {', '.join(get_args(TimingKind))}, not {timing!r}"),
        (method in get_args(Method), f"--method is one of {', '.join(get_args(Method))}, not {method!r}"),
        (demand in get_args(DemandKind), f"--demand is given or typical, not {demand!r}"),
        (control in get_args(ControlKind), f"--control is auto, fixed or actuated, not {control!r}"),
        (0.5 <= confidence < 1, f"--confidence must be at least 0.5 and under 1, not {confidence}"),
    )


def time_limit_for(scenario: Scenario, goals: Goals, progress: Progress, *, searches: int = 1) -> float:
    """The default, which the user is told."""
    seconds = 30 + 15 * sum(not signal.left_alone for signal in scenario.signals) + scenario.vehicles / 25
    limit = searches * 10.0 * round(min(3600, seconds * (1.5 if goals.watched else 1)) / 10)
    progress(f"Note: this takes at most {limit:g} s, from the scenario's size; --time-limit sets another time.")
    return limit


def day_plans_hint(scenario: Scenario, day_plans: int | None) -> str:
    hours = (min(scenario.end or math.inf, scenario.last_departure) - scenario.begin) / 3600
    if day_plans or hours <= ONE_PLAN_HOURS or any(signal.schedule for signal in scenario.signals):
        return ""
    return f"over {hours:.1f} hours, one cycle seldom suits; --day-plans 5 finds plans that switch by the time of day"


def slots_for(workers: int) -> int:
    return min(max(2, workers), MOST_SLOTS)


def fingerprint(scenario: Scenario) -> str:
    signals = [(signal.id, signal.phases, signal.offset) for signal in scenario.signals]
    facts = (
        signals,
        list(scenario.roads.edges),
        scenario.begin,
        scenario.end,
        scenario.vehicles,
        scenario.last_departure,
        *([fleet_fingerprint(scenario)] if scenario.fleet else []),
    )
    return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]
