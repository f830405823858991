"""`AdaptiveController`, for a simulation that the user runs, and the survey that briefs it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from sumo_lwre.control.averages import averaged
from sumo_lwre.control.controller import Briefing
from sumo_lwre.control.pilot import AdaptivePilot
from sumo_lwre.convert.build import build_model
from sumo_lwre.emissions.fit import fit_calibration
from sumo_lwre.inputs.counts.answers import ReadAs
from sumo_lwre.inputs.counts.matching import Matches
from sumo_lwre.inputs.faults import some
from sumo_lwre.inputs.goal_text import parse_objective
from sumo_lwre.inputs.load import Files
from sumo_lwre.inputs.ruled_signals import NOT_CHOSEN, under_rules
from sumo_lwre.inputs.rules_file import note_idle_fairness, note_idle_occupancies, read_rules
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.controllers.kinds import steerable
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import Objective, require_grams
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.rules import Rules
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.runtime.folder import DEFAULT_FOLDER, OutputFolder
from sumo_lwre.runtime.opening import ScenarioOptions, open_scenario
from sumo_lwre.runtime.progress import Progress, silent
from sumo_lwre.street.workbook.plans import open_plan

SURVEY_SEED = 1_000_003  # added to the run's seed, so that the survey sees other traffic than the run


class AdaptiveController:
    """Times the signals of a simulation that you run yourself, through `traci` or `libsumo`.

    The scenario and its options are those of `run`. Making a controller costs one run of plain SUMO, in a
    process of its own and with scratch files in `output`, which gives the mean flows and turning shares.
    `plan` is a `Plan` or a plan.json: the starting point, and the caps to keep. One controller serves one simulation.
    It keeps the `rules` on greens and cycles. It does not touch NEMA signals, nor those that the rules leave out:
    load plan.add.xml into your simulation to run them as planned.
    """

    def __init__(
        self,
        scenario: str | Path,
        *,
        routes: Iterable[str | Path] = (),
        additional: Iterable[str | Path] = (),
        begin: float | None = None,
        end: float | None = None,
        counts: Files | None = None,
        dates: str | Iterable[str] = (),
        match: Matches = (),
        read_as: ReadAs = (),
        growth: float = 1.0,
        fleet: str | Path | None = None,
        plan: str | Path | Plan | None = None,
        objective: str = "delay",
        rules: str | Path | None = None,
        output: str | Path = DEFAULT_FOLDER,
        seed: int = 0,
        progress: Progress | None = None,
    ) -> None:
        progress = progress or silent
        with OutputFolder(output) as folder:
            loaded = open_scenario(
                scenario,
                ScenarioOptions(
                    routes, additional, begin, end, counts, dates, match, read_as=read_as, growth=growth, fleet=fleet
                ),
                folder,
                progress,
            )
            briefing = brief(
                loaded,
                Plan() if plan is None else open_plan(plan, loaded, progress),
                parse_objective(objective, loaded),
                read_rules(rules, loaded),
                seed=seed,
                scratch=folder.scratch,
                progress=progress,
            )
        self._pilot = AdaptivePilot(briefing)

    def step(self, sumo: Any) -> None:
        """Set the signals. Call it before every `simulationStep`, with `traci`, `libsumo` or a connection."""
        self._pilot.step(sumo)

    @property
    def remaining_g(self) -> dict[str, float]:
        """The grams left of each of the plan's caps, by its name; negative once it is broken."""
        return {b.cap.name: b.cap.limit - b.used for b in self._pilot.controller.prices.budgets}


def brief(
    scenario: Scenario, plan: Plan, objective: Objective, rules: Rules, *, seed: int, scratch: Path, progress: Progress
) -> Briefing:
    """Survey the traffic in a run of its own, and keep only its averages."""
    require_grams(plan.caps)
    scenario = scenario.measuring(objective.emitted, *(cap.pollutant for cap in plan.caps))
    steered = steerable(scenario, plan)
    pairs = zip(scenario.signals, steered.signals, strict=True)
    kept = [signal.id for signal, as_steered in pairs if as_steered.left_alone and not signal.left_alone]
    if all(signal.left_alone for signal in scenario.signals):
        raise InputError(
            f"{(scenario.config or scenario.net).name}: has no signal that can be timed; `inspect` says why."
        )
    if all(signal.left_alone for signal in steered.signals):
        progress(
            "Warning: adaptive control has no effect, as there is no signal but NEMA controllers, or under a WAUT."
        )
    elif kept:
        progress(
            f"Note: adaptive control leaves NEMA controllers on their programs, and signals under a WAUT: {some(kept)}"
        )
    note_idle_occupancies(rules, scenario, progress)
    if rules.bus_priority or any(timing.priority for timing in plan.timings.values()):
        progress("Note: adaptive control has no bus priority; --objective people weighs a bus by its riders.")
    note_idle_fairness(rules, progress)
    if rules.bind_timings:
        steered = _steered_under(rules, steered, progress)
    pollutants = sorted({objective.emitted, *(cap.pollutant for cap in plan.caps)} - {""})
    progress("Surveying mean flows and turning shares in a separate run")
    survey_seed = (seed + SURVEY_SEED) % 2**31
    survey = simulate(scenario, plan, seed=survey_seed, scratch=scratch, emissions=bool(pollutants), journeys=True)
    model = averaged(build_model(steered, survey))
    edges = [link.edge for link in model.network.links]
    relations = fit_calibration(scenario, [survey], pollutants=pollutants, edges=edges).relations if pollutants else {}
    start = replace(plan, timings={name: timing for name, timing in plan.timings.items() if name not in kept})
    return Briefing(steered, model, start, objective, relations, seed, rules.occupancy_in(survey))


def _steered_under(rules: Rules, steered: Scenario, progress: Progress) -> Scenario:
    """Narrow the limits of the steered signals by the engineer's rules, and name the rules that cannot be kept."""
    if rules.common_cycle or any(group.common_cycle for group in rules.group):
        progress("Warning: common_cycle is not kept, as adaptive control lets each signal's cycle vary.")
    # The same file may serve optimize, which can time signals that are not steered here.
    free = {signal.id for signal in steered.signals if not signal.left_alone}
    applicable = {
        "common_cycle": False,
        "group": tuple(group.model_copy(update={"common_cycle": None}) for group in rules.group),
        "signal": {name: entry for name, entry in rules.signal.items() if name in free},
        "signals": rules.signals and tuple(name for name in rules.signals if name in free),
    }
    # Its states are set one by one, as under fixed time, whatever logic the own program has.
    ruled = under_rules(steered, rules.model_copy(update=applicable), "free", progress, "fixed")
    if not_chosen := [signal.id for signal in ruled.signals if signal.left_alone == NOT_CHOSEN]:
        progress(f"Note: the rules leave these signals on their programs: {some(not_chosen)}")
    return ruled
