"""Make, read and write plans in Python. A plan is checked for safety when it meets a scenario."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from sumo_lwre.inputs.faults import quoted
from sumo_lwre.inputs.problem_check import check_plan_fits, timed_signal
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.plan_file import loose_json, read_loose
from sumo_lwre.runtime.folder import OutputFolder


def make_plan(
    model: TrafficModel, greens: Mapping[str, Sequence[float]], offsets: Mapping[str, float] | None = None
) -> Plan:
    """Return a fixed-time plan that gives these seconds to the green stages of each signal, in their order.

    Clearances keep their length. `offsets` have SUMO's meaning. What is not given stays as in the own program.
    """
    offsets, timings = offsets or {}, {}
    for name in dict.fromkeys([*greens, *offsets]):
        signal = timed_signal(name, model)
        given = greens.get(name, [signal.durations[p] for p in signal.stages])
        if len(given) != len(signal.stages):
            raise InputError(f"signal {quoted(name)} has {len(signal.stages)} green stages, but {len(given)} are given")
        if not all(seconds > 0 for seconds in given):
            raise InputError(f"signal {quoted(name)}: each green must last more than 0 s, unlike {tuple(given)}")
        by_phase = dict(enumerate(signal.durations)) | dict(zip(signal.stages, given, strict=True))
        timings[name] = Timing.periodic(list(by_phase.values()), offsets.get(name, signal.offset), model.begin)
    check_plan_fits(plan := Plan(timings), model)
    return plan


def read_plan(path: str | Path) -> Plan:
    """Return the plan in a plan.json, or in the folder that holds one."""
    return read_loose(Path(path).expanduser())


def write_plan(plan: Plan, path: str | Path) -> Path:
    """Write the plan to this file, or to plan.json in this folder if it exists, and return the file's path."""
    path = Path(path).expanduser()
    path = path / "plan.json" if path.is_dir() else path
    text = loose_json(plan)
    with OutputFolder(path.parent) as folder:
        return folder.publish({path.name: text})[0]
