"""Hand a plan back as the Synchro file that its scenario was built from."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from sumo_lwre.inputs.faults import some
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal
from sumo_lwre.street.programs.install import NAME_KEY, PROGRAM_ID
from sumo_lwre.street.programs.planned import UnfitPlanError, planned_timing
from sumo_lwre.street.utdf.table import SynchroFile, read_table
from sumo_lwre.street.utdf.timings import read_timings
from sumo_lwre.street.utdf.writing import write_timings

SOURCE_NAME, PLAN_NAME = "source.utdf.csv", "plan.utdf.csv"
MARK = f"Built from the Synchro file that {SOURCE_NAME} is a copy of."
_HEAD_BYTES = 1000


class Export(NamedTuple):
    """The `content` of plan.utdf.csv, or None if the file cannot hold the plan, and `warnings` for the user."""

    content: bytes | None
    warnings: list[str]


def synchro_source(scenario: Scenario) -> Path | None:
    """Return the Synchro file that `build` kept beside the scenario's configuration, if it was built from one."""
    if not (scenario.config and scenario.config.with_name(SOURCE_NAME).is_file()):
        return None
    with scenario.config.open("rb") as stream:
        return scenario.config.with_name(SOURCE_NAME) if MARK.encode() in stream.read(_HEAD_BYTES) else None


def file_id(signal: Signal) -> str:
    """Return the INTID of a signal's controller. In a user's own network, the signal has another id."""
    program = etree.fromstring(signal.xml or "<tlLogic/>")
    return next((own.get("value", "") for own in program.findall("param") if own.get("key") == NAME_KEY), signal.id)


def exported(source: Path, scenario: Scenario, plan: Plan) -> Export:
    """Return the source with the plan's timings. No fault in it may cost the user the plan itself."""
    try:
        return _exported(read_table(source), scenario, plan)
    except InputError as error:
        return Export(None, [f"{PLAN_NAME} is not written: {error.faults[0]}."])


def _exported(file: SynchroFile, scenario: Scenario, plan: Plan) -> Export:
    own = {timing.id: timing for timing in read_timings(file)}
    file.faults.check()
    timings, unfit, foreign = [], defaultdict[str, list[str]](list), []
    for signal in (signal for signal in scenario.signals if signal.id in plan.timings):
        if (intid := file_id(signal)) not in own or signal.program_id != PROGRAM_ID:
            foreign.append(signal.id)
            continue
        try:
            timings.append(planned_timing(own[intid], signal, plan.timings[signal.id]))
        except UnfitPlanError as reason:
            unfit[str(reason)].append(signal.id)
    if unfit:
        return Export(None, [f"{PLAN_NAME} is not written: at {some(ids)}, {why}." for why, ids in unfit.items()])
    warnings = []
    if foreign:
        warnings.append(f"{PLAN_NAME} lacks the plan for {some(foreign)}, whose programs are not from the file.")
    for intid in write_timings(file, timings):
        if file.entry("Timeplans", intid).whole("Master"):
            warnings.append(
                f"Node {intid} is a master, whose offset Synchro may hold at 0. If it does, take the offset that it"
                f" has in {PLAN_NAME} off all the others."
            )
    return Export(file.content, warnings)
