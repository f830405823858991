"""Write plans as SUMO signal programs, to be loaded after the scenario's own additional files."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from lxml import etree

from sumo_lwre.model.controllers.base import Step
from sumo_lwre.model.controllers.fixed import lead_in, static_program
from sumo_lwre.model.controllers.kinds import controller_of, day_controllers
from sumo_lwre.model.controllers.phasing.rephased import rephased
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.sumo_xml import seconds_text

JUST_AFTER = 0.001  # seconds: SUMO's finest time


def programs_xml(scenario: Scenario, plan: Plan) -> str:
    """The text of plan.add.xml. Signals without a timing keep their own program, under the new id."""
    return _document(element for signal in scenario.signals for element in _elements(scenario, signal, plan))


def _elements(scenario: Scenario, signal: Signal, plan: Plan) -> Sequence[etree._Element | None]:
    if (timing := plan.timings.get(signal.id)) is None:
        return [_kept(scenario, signal)]
    elements, switches = dict[str, list[etree._Element]](), []
    for n, (program, controller) in enumerate(day_controllers(signal, timing, scenario)):
        name = scenario.program_id + (f"_{program.number or f'transition{n}'}" if timing.programs else "")
        elements[name] = controller.program(replace(scenario, program_id=name))
        switches.append((program.since, name))
    return [*(element for own in elements.values() for element in own), *_waut(scenario, signal, switches)]


def _waut(scenario: Scenario, signal: Signal, switches: Sequence[tuple[float, str]]) -> list[etree._Element]:
    """The scenario's own WAUT cannot be unloaded. Ours switches back just after it, within the same step."""
    again = [
        (time + JUST_AFTER, next(name for since, name in reversed(switches) if since <= max(time, switches[0][0])))
        for time in signal.switch_times
    ]
    if not (again or switches[1:]):
        return []
    name = f"{scenario.program_id}_{signal.id}"
    waut = etree.Element("WAUT", id=name, refTime="0", startProg=switches[0][1])
    for time, program in sorted([*switches[1:], *again]):
        etree.SubElement(waut, "wautSwitch", time=seconds_text(time), to=program)
    return [waut, etree.Element("wautJunction", wautID=name, junctionID=signal.id)]


def shown_xml(
    scenario: Scenario, shown: Mapping[str, Sequence[tuple[float, str]]], end: float, plan: Plan | None = None
) -> str:
    """Static programs that replay each signal's (time, state) changes until `end`, in the phasing of the `plan`."""
    phasings = {name: timing.phasing for name, timing in plan.timings.items()} if plan else {}
    return _document(
        element
        for signal in scenario.signals
        if shown.get(signal.id)
        for element in (
            _replay(scenario, rephased(signal, phasings.get(signal.id, ())), shown[signal.id], end),
            *_waut(scenario, signal, [(scenario.begin, scenario.program_id)]),
        )
    )


def _document(programs: Iterable[etree._Element | None]) -> str:
    root = etree.Element("additional")
    root.extend(program for program in programs if program is not None)
    etree.indent(root, space="    ")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{etree.tostring(root, encoding="unicode")}\n'


def _kept(scenario: Scenario, signal: Signal) -> etree._Element | None:
    if signal.switch_times or not signal.xml:  # no copy would run as the original does, so that stays in charge
        return None
    program = etree.fromstring(signal.xml)
    program.set("programID", scenario.program_id)
    return program


def _replay(scenario: Scenario, signal: Signal, changes: Sequence[tuple[float, str]], end: float) -> etree._Element:
    """The states shown, between cycles of the signal's own program, so that it is safe outside the window too."""
    stops = [*(time for time, _ in changes[1:]), max(end, changes[-1][0] + scenario.step_length)]
    steps = _merged((state, stop - time) for (time, state), stop in zip(changes, stops, strict=True) if stop > time)
    own, start = _merged(controller_of(signal).nominal_phases()), changes[0][0]
    if len(own) > 1 and own[0][0] == own[-1][0]:
        own[0] = (own[0][0], own[0][1] + own.pop()[1])
    first, last = _position(own, steps[:2], 0), _position(own, steps[-2:], len(steps[-2:]) - 1)
    after: list[Step] = []
    if last is not None:
        steps[-1] = (steps[-1][0], max(steps[-1][1], own[last][1]))
        after = own[last + 1 :] + own[: last + 1]
    before = steps[:1]
    if first is not None and start > scenario.begin - scenario.lead_in:
        unseen = max(0.0, own[first][1] - steps[0][1])
        steps[0], start = (steps[0][0], steps[0][1] + unseen), start - unseen
        before = own[first:] + own[:first]
    start, lead = lead_in(scenario, start, before)
    return static_program(scenario, signal, start, [*_merged([*lead, *steps]), *after], loop=len(after))


def _merged(steps: Iterable[Step]) -> list[Step]:
    return [(state, sum(seconds for _, seconds in run)) for state, run in groupby(steps, key=lambda step: step[0])]


def _position(own: Sequence[Step], seen: Sequence[Step], which: int) -> int | None:
    """Where `seen[which]` stands in the own cycle. Its neighbour tells two equal states apart."""
    for p in range(len(own)):
        if all(own[(p + k - which) % len(own)][0] == state for k, (state, _) in enumerate(seen)):
            return p
    return None
