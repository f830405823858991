"""The `run` verb: drive a plan, or adaptive control, through the TraCI API and record what happens."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from sumo_lwre.convert.programs import shown_xml
from sumo_lwre.emissions.fit import occupancy_fit
from sumo_lwre.inputs.binaries import uses_packaged_sumo
from sumo_lwre.inputs.counts.answers import ReadAs
from sumo_lwre.inputs.counts.matching import Matches
from sumo_lwre.inputs.goal_text import parse_objective
from sumo_lwre.inputs.load import Files
from sumo_lwre.inputs.rules_file import note_idle_fairness, read_rules, read_weights
from sumo_lwre.microsim.runner import Drive, Engine, Pilot, PlanPilot, drive, left_to_sumo
from sumo_lwre.model.errors import require
from sumo_lwre.model.goals import Objective, require_grams
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.rules import Rules
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.warm_up import running_since
from sumo_lwre.report.tables import csv_text
from sumo_lwre.runtime.first_look import find_doubts
from sumo_lwre.runtime.folder import DEFAULT_FOLDER, OutputFolder
from sumo_lwre.runtime.opening import ScenarioOptions, open_scenario
from sumo_lwre.runtime.progress import Progress, silent
from sumo_lwre.street.workbook.plans import open_plan

SUMO_SEED = 23423  # SUMO's own default
FILES = ("summary.json", "shown.add.xml", "edges.csv")
LARGEST_SCALE = 100.0
PROGRESS_STEP = 300.0  # simulated seconds between two messages


@dataclass(frozen=True)
class RunResult:
    """`summary` is what summary.json holds, and `files` are those written."""

    summary: dict[str, Any]
    files: tuple[Path, ...]

    @property
    def delay(self) -> float:
        """Time loss plus the wait to enter, in seconds per vehicle."""
        return float(self.summary["delay"])

    @property
    def emissions_g(self) -> dict[str, float]:
        """Grams in the whole network, by pollutant."""
        return dict(self.summary["emissions_g"])


def run(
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
    warm_up: float | str | None = None,
    plan: str | Path | Plan | None = None,
    adaptive: bool = False,
    objective: str = "delay",
    rules: str | Path | None = None,
    scale: float = 1.0,
    interval: float = 60.0,
    gui: bool = False,
    output: str | Path = DEFAULT_FOLDER,
    seed: int | None = None,
    progress: Progress | None = None,
) -> RunResult:
    """Run the scenario under `plan`, a `Plan` or a plan.json, or else under its own programs.

    With `adaptive`, the greens are chosen for `objective` while SUMO runs, from the plan and within the `rules`.
    NEMA signals and those under a WAUT stay on their programs, which are the plan's if it times them.
    `scale` multiplies the demand, and the controller is not told. `seed` is SUMO's: by default the scenario's.
    `interval` is the period of edges.csv in seconds. SUMO runs in a process of its own.
    """
    progress = progress or silent
    with OutputFolder(output) as folder:
        asked = ScenarioOptions(routes, additional, begin, end, counts, dates, match, warm_up, read_as, growth, fleet)
        loaded = open_scenario(scenario, asked, folder, progress)
        folder.protect(plan, rules, writes=FILES)
        timed, goal = Plan() if plan is None else open_plan(plan, loaded, progress), parse_objective(objective, loaded)
        weights = read_rules(rules, loaded) if adaptive else read_weights(rules, loaded, progress)
        step = loaded.step_length
        loaded = loaded.measuring(goal.emitted, *(cap.pollutant for cap in timed.caps))
        require_grams(timed.caps)
        require(
            (adaptive or goal == Objective(), "--objective needs --adaptive: a plan's timings are already chosen."),
            (0 < scale <= LARGEST_SCALE, f"--scale {scale:g}: must be above 0 and at most {LARGEST_SCALE:g}."),
            (step <= interval < math.inf, f"--interval {interval:g}: must be at least one step, {step:g} s."),
            (seed is None or 0 <= seed < 2**31, f"--seed {seed}: must be from 0 to {2**31 - 1}."),
        )
        if seed is None:
            seed = SUMO_SEED if loaded.seed is None else loaded.seed
        doubts = find_doubts(loaded, folder.scratch, progress)
        from_start = Plan({name: running_since(timing, loaded.start) for name, timing in timed.timings.items()})
        pilot: Callable[[], Pilot] = partial(PlanPilot, replace(loaded, begin=loaded.start, warm_up=0.0), from_start)
        programs = left_to_sumo(loaded, timed)
        if adaptive:
            from sumo_lwre.control.pilot import AdaptivePilot
            from sumo_lwre.workflows.adaptive import brief

            briefing = brief(loaded, timed, goal, weights, seed=seed, scratch=folder.scratch, progress=progress)
            pilot = partial(AdaptivePilot, briefing)
            unsteered = {signal.id for signal in briefing.scenario.signals if signal.left_alone}
            programs = Plan({name: timing for name, timing in timed.timings.items() if name in unsteered})
        else:
            note_idle_fairness(weights, progress)
        engine: Engine = "sumo-gui" if gui else "libsumo" if uses_packaged_sumo() else "sumo"
        progress("Starting SUMO")
        done = drive(
            scaled(loaded, scale),
            pilot,
            seed=seed,
            scratch=folder.scratch,
            programs=programs,
            interval=interval,
            engine=engine,
            on_time=_reporter(loaded, progress),
        )
        summary = {
            "doubts": doubts,
            "control": "adaptive" if adaptive else "own programs" if plan is None else "plan",
            "scale": scale,
            "warm_up": loaded.warm_up,
            "growth": loaded.growth,
            "synthetic_demand": loaded.synthetic_demand,
            **_measured(done, timed, weights),
            **({"adaptive": {"objective": str(goal), **_decisions(done)}} if adaptive else {}),
        }
        texts = json.dumps(summary, indent=2) + "\n", shown_xml(loaded, done.shown, done.recording.end, timed)
        files = folder.publish(dict(zip(FILES, (*texts, _edges_csv(done.recording)), strict=True)))
    return RunResult(summary, (*files, *loaded.made_routes))


def scaled(scenario: Scenario, scale: float) -> Scenario:
    """The scenario with `scale` times its demand."""
    if scale == 1:
        return scenario
    return replace(
        scenario, options={**scenario.options, "scale": str(scale * float(scenario.options.get("scale", 1)))}
    )


def _reporter(scenario: Scenario, progress: Progress) -> Callable[[float], None]:
    told = scenario.begin
    length = "" if scenario.end is None else f" of {scenario.end - scenario.begin:.0f}"

    def report(now: float) -> None:
        nonlocal told
        if now - told >= PROGRESS_STEP:
            told = now
            progress(f"Simulated {now - scenario.begin:.0f}{length} s")

    return report


def _measured(done: Drive, plan: Plan, rules: Rules) -> dict[str, object]:
    recording = done.recording
    used = [(cap, recording.emitted(cap.pollutant, cap.edges)) for cap in plan.caps]
    return {
        "seed": recording.seed,
        "begin": recording.begin,
        "end": recording.end,
        "delay": recording.delay,
        "person_delay": recording.people(rules.occupancy_in(recording)).mean,
        "delay_by_mode": {mode: tally.mean for mode, tally in recording.by_mode.items()},
        "stops": recording.stops,
        "vehicles": recording.due,
        **recording.fates,
        "teleports": recording.teleports,
        "emissions_g": dict(done.trip_emissions_g),
        "occupancy_fit": {pollutant: asdict(fit) for pollutant, fit in occupancy_fit(recording).items()},
        "caps": [
            {"cap": cap.name, "limit_g": cap.limit, "emitted_g": grams, "remaining_g": cap.limit - grams}
            for cap, grams in used
        ],
    }


def _decisions(done: Drive) -> dict[str, object]:
    seconds = np.array(done.decision_seconds or [0.0])
    spread = {"mean": float(seconds.mean()), "p99": float(np.quantile(seconds, 0.99)), "max": float(seconds.max())}
    return {"decisions": len(done.decision_seconds), "decision_s": spread}


def _edges_csv(recording: Recording) -> str:
    """A row for each edge and interval with traffic."""
    starts = recording.begin + recording.interval * np.arange(len(recording.occupancy))
    ends = np.minimum(starts + recording.interval, recording.end)
    columns = {"occupancy": recording.occupancy, "left": recording.left, "time_loss_s": recording.time_loss}
    columns |= {f"{pollutant}_g": grams for pollutant, grams in recording.edge_emissions_g.items()}
    table = np.stack(list(columns.values()), axis=-1)
    rows = ([recording.edges[e], starts[k], ends[k], *table[k, e].tolist()] for k, e in np.argwhere(table.any(axis=-1)))
    return csv_text(["edge", "begin", "end", *columns], rows)
