"""The state of one optimisation: its candidates, its clock, and what SUMO's runs have taught."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from random import Random

from sumo_lwre.ltm.simulator import warm_up
from sumo_lwre.model.calibration import Calibration
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan
from sumo_lwre.optimizer.budget import Budget
from sumo_lwre.optimizer.bus_priority import BusPriority
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.corrected_model import CorrectedModel
from sumo_lwre.optimizer.correction import Corrector
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.parameters import PARAMETERS
from sumo_lwre.optimizer.problems import Problems
from sumo_lwre.optimizer.proposers.protocol import Solved
from sumo_lwre.optimizer.ranking import Ranking
from sumo_lwre.optimizer.runs import Run, Runner, next_run
from sumo_lwre.optimizer.selection import Selection
from sumo_lwre.optimizer.settings import Settings
from sumo_lwre.optimizer.styling import Menu, Styling
from sumo_lwre.optimizer.work_log import Work, WorkLog
from sumo_lwre.runtime.progress import Progress
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.scoring.running_loss import running_loss
from sumo_lwre.search.styles import menu


class TooLittleTimeError(InputError):
    """SUMO could not run the scenario even once."""


class Session:
    """SUMO records what the `goals` need, and the time runs from `began`. `styles` gives each signal's menu of them.

    `candidates[0]` is the own programs. `swept` are the best plans of the sweep, one for each common cycle.
    `no_schedule` is the reason to give if day plans end with one timing.
    """

    def __init__(
        self,
        workers: Workers,
        settings: Settings,
        goals: Goals,
        *,
        began: float,
        log: WorkLog,
        calibration: Calibration | None,
        progress: Progress,
        styles: Menu = menu,
    ) -> None:
        self.workers, self.settings, self.parameters, self.progress = workers, settings, PARAMETERS, progress
        self.budget = Budget(settings.time_limit, self.parameters, log, began=began, workers=workers.count)
        self.at_once = log.decide("workers", lambda: workers.count)
        self.runner = Runner(workers, self.budget, goals, settings.seed)
        self.corrector = Corrector(workers, self.budget, calibration, self.parameters, settings.seed)
        self.styling = Styling(workers.scenario, settings, self.parameters, styles)
        self.gives_priority = any(signal.bus_priority for signal in workers.scenario.signals)
        if self.gives_priority and (settings.day_plans or settings.timing in ("cycle", "free")):
            other = "--day-plans" if settings.day_plans else f"--timing {settings.timing}"
            raise InputError(f"--bus-priority needs one timing for the whole window, which {other} rules out")
        self.random = Random(settings.seed)
        self.own = Candidate(Plan(), "own")
        self.candidates = [self.own]
        self.swept: list[Plan] = []
        self.solves: list[Solved] = []
        self.warnings: list[str] = []
        self.no_schedule = "no plans that switch were found to do better"
        self.model_plans = 0
        self.running_loss = 0.0
        self._best_first: list[Candidate] = []

    @property
    def may_keep_own(self) -> bool:
        """Whether the own programs keep the engineer's rules."""
        return not any(signal.must_change for signal in self.workers.scenario.signals)

    @property
    def chooses_phasing(self) -> bool:
        return any(signal.rephasing != "keep" for signal in self.workers.scenario.signals)

    @cached_property
    def bus_priority(self) -> BusPriority | None:
        """It is asked for only once the own programs have been run."""
        return BusPriority(self.workers.scenario, self.own.run) if self.gives_priority and self.own.run else None

    def run_own_programs(self, checks: int) -> None:
        """Run the own programs in SUMO `checks` times, and once on the other demand, to build the first model."""
        self.progress("Running the scenario's own programs in SUMO")
        first, *more = (Run(self.own, "check", number) for number in range(checks))
        self.runner.run([first, Run(self.own, "cross-check", 0), *more], meanwhile=warm_up)
        if not self.own.run:
            raise TooLittleTimeError(
                f"--time-limit {self.settings.time_limit:g} is too short for SUMO to run this scenario even once;"
                " raise it, or shorten the window with -b and -e"
            )

    def correct(self, goals: Goals, seconds: float = 0.0) -> Problems:
        """Correct the model by all runs so far, with about `seconds` of tuning, and rank the candidates."""
        model = self.corrector.correct(goals, self.candidates, self._best_first, seconds)
        if self.own.predicted_delay is None and self.own.run:
            delay = model.delay_as_run(self.own)
            self.own.predicted_delay = float(delay.sum())
            network = model.problem.model.network
            self.running_loss = running_loss(self.workers.scenario.roads, self.own.run, network, delay)
        self.styling.learn(goals, self.candidates)
        ranking = self.rank(model)
        self._best_first = ranking.candidates
        return Problems(model, ranking, self.parameters)

    def rank(self, model: CorrectedModel) -> Ranking:
        """Rank the candidates by their runs so far, and by what this model and the styles' effects expect of them."""
        forecasts = self.styling.forecasts(model.forecasts)
        return Ranking(model.goals, self.candidates, forecasts, self.parameters)

    def selection(self, model: CorrectedModel) -> Selection:
        dates = len(self.workers.scenario.days)
        return Selection(
            self.candidates, lambda: self.rank(model), self.parameters, may_keep_own=self.may_keep_own, dates=dates
        )

    def add(self, proposed: Sequence[Candidate]) -> list[Candidate]:
        """Add and return those that keep the rules. A plan that came before is returned as the known candidate."""
        must_change = {signal.id for signal in self.workers.scenario.signals if signal.must_change}
        added = []
        for candidate in map(self.bus_priority.given_to, proposed) if self.bus_priority else proposed:
            if must_change <= candidate.plan.timings.keys():
                known = next((other for other in self.candidates if other.plan == candidate.plan), None)
                self.candidates += [] if known else [candidate]
                added.append(known or candidate)
        return list(dict.fromkeys(added))

    def simulate(self, candidates: Sequence[Candidate]) -> None:
        """Run new plans on one new seed, since a jam may show on few. A plan that has been run gets a check instead."""
        number = self.runner.count
        runs = [next_run(c, "check") if c.runs else Run(c, "search", number) for c in candidates if not c.timed_out]
        self.runner.run(runs)

    def work(self, *, complete: bool) -> Work:
        return Work(
            settings=self.settings,
            decisions=self.budget.log.entries,
            complete=complete,
            sumo_runs=self.runner.count,
            model_plans=self.model_plans,
        )
