"""The optimiser's way to the styles in which controllers with detectors run a nominal timing."""

from __future__ import annotations

from dataclasses import replace

from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.controllers.phasing.rephased import rephased
from sumo_lwre.model.controllers.style import Style as Style
from sumo_lwre.model.plan import Block, ControlKind, Timing
from sumo_lwre.model.safety import new_yellow_traps, timing_faults
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal, stretched


def menu(signal: Signal, control: ControlKind) -> list[Style]:
    """Return the styles that the signal may take. The first is the default, and so is the first of each mode."""
    controller = controller_of(signal)
    styles = [style for style in controller.styles(control) if style.mode != "free" or not signal.cycle_group]
    if controller.takes_fixed_time and styles in ([], [Style("fixed")]):
        return [Style("fixed")]
    may_keep_own = controller.responds and not signal.must_change and not signal.cycle_group
    return [*styles, Style("own")] if may_keep_own or not styles else styles


def switching_menu(signal: Signal, control: ControlKind) -> list[Style]:
    """Return the styles between which the signal can switch, or its whole menu if it has none."""
    controller, styles = controller_of(signal), menu(signal, control)
    return [controller.switching_style(style) for style in styles if style.mode in ("fixed", "coordinated")] or styles


def in_style(signal: Signal, nominal: Timing, style: Style, scenario: Scenario) -> Timing | None:
    """Return the nominal timing in that style, or None if that is not safe or makes a new yellow trap."""
    if style.mode == "fixed":
        return nominal
    phasing, running = nominal.phasing, rephased(signal, nominal.phasing)
    if len(nominal.blocks) > 1:
        cycles = nominal.cycles(scenario.last_departure if scenario.end is None else scenario.end)
        row = stretched(running, cycles.mean(axis=0).tolist(), nominal.blocks[0].cycle)
        nominal = Timing(nominal.start, (Block(1, row),))
    if not (timing := controller_of(running).in_style(nominal, style, scenario)):
        return None
    timing = replace(timing, phasing=phasing)
    return None if any(timing_faults(signal, timing)) or new_yellow_traps(signal, timing) else timing
