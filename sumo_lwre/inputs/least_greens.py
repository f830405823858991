"""The minimum greens that the engineer's rules ask for, directly or by a walking speed."""

from __future__ import annotations

from collections.abc import Sequence

from sumo_lwre.inputs.faults import Faults, quoted
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signal_groups import WALKING_SPEED
from sumo_lwre.model.signals import Signal

MinGreen = float | dict[int, float]


def with_least_greens(
    signal: Signal, min_greens: Sequence[MinGreen], walking_speed: float | None, scenario: Scenario, faults: Faults
) -> Signal:
    """Return the signal with longer minima. `min_greens` go from the widest rule to the narrowest."""
    if walking_speed and walking_speed > WALKING_SPEED:
        raise InputError(f"walking_speed {walking_speed:g}: safety allows at most {WALKING_SPEED:g} m/s")
    if walking_speed and not scenario.roads.crossings:
        faults.note("walking_speed has no effect, as the network has no signalled crossing")
    controller = controller_of(signal)
    try:
        return controller.with_least_greens(_wanted(controller.green_limits(), min_greens, faults), walking_speed)
    except InputError as error:
        raise InputError(f"signal {quoted(signal.id)}: {error}") from None


def _wanted(limits: dict[int, tuple[float, float]], min_greens: Sequence[MinGreen], faults: Faults) -> dict[int, float]:
    """Return the seconds by phase. A number overrules all wider rules, and a table only for the phases it names."""
    general, table = 0.0, dict[int, float]()
    for rule in min_greens:
        if isinstance(rule, dict):
            table |= rule
        else:
            general, table = rule, {}
    for number, seconds in table.items():
        if number not in limits:
            raise InputError(f"min_green names phase {number}, which its program does not show")
        if seconds < (safe := limits[number][0]):
            raise InputError(f"min_green of phase {number} is {seconds:g} s, but safety needs {safe:g} s")
    others = [number for number, (least, most) in limits.items() if general and least < most and number not in table]
    if any(general < limits[number][0] for number in others):
        faults.note(f"a min_green of {general:g} s does not shorten greens that need more to be safe")
    return dict.fromkeys(others, general) | table
