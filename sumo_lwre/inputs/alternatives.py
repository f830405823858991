"""Read the plans that `validate` compares: our own plan.json, or any file of SUMO's signal programs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from sumo_lwre.inputs.faults import Faults
from sumo_lwre.inputs.logics import Logics
from sumo_lwre.inputs.net_file import read_net
from sumo_lwre.inputs.own_programs import build_signals, check_programs
from sumo_lwre.inputs.reader import Reader, open_file, read_nodes
from sumo_lwre.inputs.values import is_true
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.outside_programs import OutsidePrograms, Shown, hazards
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.plan_file import read_plan
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal

MOST_PLANS = 12
IN_A_FOLDER = ("plan.json", "shown.add.xml", "plan.add.xml")
REPLAYED_CYCLES = 4  # a program that shows each state more often than this lists one run's switches
MOST_HAZARDS = 3
_REPLAYS = (
    "These programs list their switches one by one. If they replay an adaptive run, they cannot respond to the"
    " traffic of other seeds, and so may do worse here than their controller would."
)
# Elements that would make the traffic differ from that of the other plans, or that SUMO would read from elsewhere.
_NOT_PROGRAMS = {
    *("vehicle", "trip", "flow", "person", "personFlow", "container", "containerFlow", "vType", "vTypeDistribution"),
    *("calibrator", "rerouter", "variableSpeedSign", "vaporizer", "include", "edge"),
}


GivenPlan = str | Path | Plan


class Alternative(NamedTuple):
    """A `plan` as it was `given`, with its `file` if it has one. The report calls it by its `name`."""

    name: str
    given: GivenPlan
    file: Path | None
    plan: Plan


def read_alternatives(
    given: GivenPlan | Iterable[GivenPlan] | None,
    scenario: Scenario,
    caps: Sequence[Cap],
    progress: Callable[[str], None],
    read: Callable[[GivenPlan, Scenario, Callable[[str], None]], Plan] = read_plan,
) -> list[Alternative]:
    """Read each file or folder: with `read`, unless it has SUMO's programs.

    Every plan gets the `caps` too, in the place of any of its own on the same edges.
    """
    every = [given] if isinstance(given, GivenPlan) else list(given or ())
    if len(every) > MOST_PLANS:
        raise InputError(f"--plan: one report compares at most {MOST_PLANS} plans, and {len(every)} were given")
    files = [None if isinstance(each, Plan) else _file_in(Path(each)) for each in every]
    faults, found = Faults(), []
    for name, each, file in zip(_names(files), every, files, strict=True):
        try:
            if file and ".xml" in (suffix.lower() for suffix in file.suffixes[-2:]):
                plan: Plan = read_outside_programs(file, scenario)
            else:
                plan = read(file or each, scenario, progress)
        except InputError as error:
            which = f"{name}/" if file and file.name in IN_A_FOLDER and every[1:] else ""
            faults.add(*(which + fault if file and fault.startswith(file.name) else fault for fault in error.faults))
            continue
        overruled = [own for own in plan.caps if any(_same_place(own, cap) for cap in caps)]
        for own in overruled:
            progress(f"Note: --cap takes the place of the cap {own} that {name} was made for.")
        kept = (own for own in plan.caps if own not in overruled)
        found.append(Alternative(name, each, file, replace(plan, caps=(*kept, *caps))))
    faults.check()
    return found


def _same_place(cap: Cap, other: Cap) -> bool:
    return (cap.pollutant, set(cap.edges)) == (other.pollutant, set(other.edges))


def _file_in(path: Path) -> Path:
    if not path.is_dir():
        return path
    return next((path / name for name in IN_A_FOLDER if (path / name).exists()), path / IN_A_FOLDER[0])


def _names(files: Sequence[Path | None]) -> Iterator[str]:
    """Name a file of ours by its folder, and any other by itself. Where two names are the same, say more."""
    whole = [file and file.resolve() for file in files]
    brief = {file: file.parent.name if file.name in IN_A_FOLDER else file.name for file in whole if file}
    seen = Counter[str]()
    for number, file in enumerate(whole, start=1):
        name = (brief[file] or file.name) if file else f"plan {number}"
        if file and list(brief.values()).count(name) > 1:
            name = f"{file.parent.name}/{file.name}"
        seen[name] += 1
        yield name if seen[name] == 1 else f"{name} ({seen[name]})"


def read_outside_programs(path: Path, scenario: Scenario) -> OutsidePrograms:
    """Read a file of programs, with any detectors and WAUTs, as SUMO would after the scenario's own files."""
    named = set[str]()
    for node in read_nodes(path):
        if node.tag in _NOT_PROGRAMS:
            raise node.fault("is no part of a signal program. All plans must run on the same streets and traffic")
        named |= {node.get("id")} if node.tag == "tlLogic" else set()
        named |= {node.get("junctionID")} if node.tag == "wautJunction" else set()
    if not named:
        raise InputError(f"{path.name}: holds no signal program (tlLogic)")

    reader, logics, faults = Reader(), Logics(), Faults()
    net = read_net(scenario.net, reader, logics, faults)
    for file in (*scenario.additional, path):
        for node in reader.nodes(file):
            logics.take(node)
    logics.forget_bare(net.links.keys() - net.programmed)
    check_programs(logics, net, faults)
    faults.check()
    all_off = is_true(scenario.options.get("tls.all-off", ""))
    running = build_signals(logics, net, scenario.start, scenario.end, all_off=all_off, respect_max_dur=False)
    signals = {signal.id: signal for signal in running if signal.id in named}
    shown = {name: _states(signal, logics, scenario.start) for name, signal in signals.items()}
    replays = frozenset(name for name, states in shown.items() if len(states) > REPLAYED_CYCLES * len(dict(states)))
    cautions = (*_safety_caution(shown, scenario), *([_REPLAYS] if replays else []))
    with open_file(path) as stream:
        return OutsidePrograms(content=stream.read(), signals=signals, replays=replays, cautions=cautions)


def _states(signal: Signal, logics: Logics, start: float) -> Shown:
    """Return all that a program shows. The signal's own phases are only the loop in which it settles."""
    written = logics.running(signal.id, start).written(start).phases
    jumps = not controller_of(signal).steerable or any(phase.next for phase in written[:-1]) or not written
    if jumps:
        return [(phase.state, phase.duration) for phase in signal.phases] * 2
    steps = [(phase.state, phase.duration) for phase in written]
    return steps if written[-1].next else steps * 2


def _safety_caution(shown: dict[str, Shown], scenario: Scenario) -> Iterator[str]:
    own = {signal.id: signal for signal in scenario.signals}
    found = [
        f"{scenario.names.label(name)} shows {hazard}"
        for name, states in shown.items()
        if name in own
        for hazard in hazards(own[name], states)
    ]
    if found:
        more = f"; and {len(found) - MOST_HAZARDS} more" if len(found) > MOST_HAZARDS else ""
        yield f"These programs may be unsafe, which would flatter them: {'; '.join(found[:MOST_HAZARDS])}{more}."
