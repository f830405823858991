"""Find the signal that a user names, by its id or by two of its streets."""

from __future__ import annotations

from sumo_lwre.inputs.faults import closest, quoted, some
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.spelling import as_spelt


def signal_id(name: str, scenario: Scenario) -> str:
    """Return the id of the signal. Raises `InputError` unless the name fits exactly one."""
    known = [signal.id for signal in scenario.signals]
    if (spelt := as_spelt(name, known)) in known:
        return spelt
    called = [signal for signal in scenario.names.signals_called(name) if signal in known]
    if len(called) == 1:
        return called[0]
    if called:
        raise InputError(f"{quoted(name)} may be signal {some(called, 8)}; give its id")
    by_streets = (" & ".join(scenario.names.streets_at(signal)[:2]) for signal in known)
    hint = closest(name, [*known, *(streets for streets in by_streets if " & " in streets)])
    raise InputError(f"{scenario.net.name} has no signal {quoted(name)}{hint}")
