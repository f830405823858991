"""Give the model's fixed-time plans the styles of controllers with detectors, and choose which styles SUMO tries."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.controllers.style import Mode, Style
from sumo_lwre.model.people import Tally
from sumo_lwre.model.plan import ControlKind, Plan
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal
from sumo_lwre.optimizer.budget import Budget
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.parameters import Parameters
from sumo_lwre.optimizer.ranking import Prediction, Ranking
from sumo_lwre.optimizer.settings import Settings
from sumo_lwre.optimizer.style_effects import Nominal, StyleEffects, Trial
from sumo_lwre.search.styles import in_style

Menu = Callable[[Signal, ControlKind], list[Style]]
"""Gives the styles that a signal may take. The first is its default, and so is the first of each mode."""

FLOOR = 2.0  # seconds a vehicle, so that an approach without delay is no outlier
FIXED = Style("fixed")


class Styling:
    """Chooses the styles of the signals that may run in another way than fixed time.

    First, whole plans are compared: all signals in one mode, for each mode. Where SUMO's runs are few, that is all, and
    new plans take the styles of the best. Otherwise each signal's style is learnt, by so many `variants` in a round.
    """

    def __init__(self, scenario: Scenario, settings: Settings, parameters: Parameters, menu: Menu) -> None:
        self._scenario, self._slots, self._parameters = scenario, settings.slots, parameters
        every = {signal.id: menu(signal, settings.control) for signal in scenario.signals if not signal.left_alone}
        self.menus = {name: styles for name, styles in every.items() if styles != [FIXED]}
        self.some_fixed = any(FIXED in styles for styles in every.values())
        self.variants = 0
        self._signals = {signal.id: signal for signal in scenario.signals if signal.id in self.menus}
        self._approaches: dict[str, list[str]] = {name: [] for name in self.menus}
        for name, edge in dict.fromkeys((way.signal, way.from_edge) for way in scenario.roads.connections):
            self._approaches.get(name, []).append(edge)
        self._random = np.random.default_rng(settings.seed)
        self._whole_plans: list[Candidate] | None = None
        self._effects: StyleEffects | None = None
        self._shares: dict[str, float] = {}
        self._nominals: list[Plan] = []
        self._expected_costs: dict[Candidate, float] = {}

    def fit_to(self, budget: Budget) -> None:
        """Decide on the variants in a round, so that the model is still corrected in four rounds or more."""
        runs = budget.affordable_search_runs() if self.menus else 0
        if runs >= self._parameters.runs_to_learn_styles:
            rounds_of_slots = min(max(runs // 4 // self._slots - 1, 1), self._parameters.variants)
            self.variants = rounds_of_slots * self._slots

    def learn(self, goals: Goals, candidates: Sequence[Candidate]) -> None:
        """Learn the styles' effects from the first run of each candidate.

        A signal is judged by the delay on its approaches. What that leaves unexplained, such as a broken cap or the
        walkers' wait, falls on all signals alike.
        """
        if not self.variants:
            return
        measured = Ranking(goals, candidates, {}, self._parameters)
        first_runs = {
            candidate: candidate.run for candidate in candidates if candidate.run and not candidate.plan.periods
        }
        runs = {candidate: run.whole for candidate, run in first_runs.items()}
        costs = {candidate: goals.cost(run) for candidate, run in first_runs.items()}
        merits = {c: cost + measured[c].merit - measured[c].cost for c, cost in costs.items()}
        least = min(merits.values())
        self._nominals = [candidate.nominal for candidate in runs]

        trials: dict[str, list[Trial]] = {name: [] for name in self.menus}
        shares = np.zeros((len(self.menus), len(runs)))
        for n, (candidate, run) in enumerate(runs.items()):
            everyone, nominal = Tally.of(run.approaches.values()), self._nominal(candidate.nominal)
            overall = math.log1p((merits[candidate] - least) / (abs(least) + 1e-9))
            for s, (name, edges) in enumerate(self._approaches.items()):
                here = Tally.of(run.approaches[edge] for edge in edges if edge in run.approaches)
                shares[s, n] = (here.seconds + FLOOR * here.members + 1) / (
                    everyone.seconds + FLOOR * everyone.members + 1
                )
                style = candidate.styles.get(name, Style("own"))
                log_cost = math.log(shares[s, n]) + overall
                trials[name].append(Trial(style, nominal.get(name), run.seed, log_cost, here.members))

        kinds = {name: controller_of(signal).family for name, signal in self._signals.items()}
        self._effects = effects = StyleEffects(self.menus, kinds, trials, self._parameters)
        self._shares = dict(zip(self.menus, shares.mean(axis=1).tolist(), strict=True))
        chance = (shares * [effects.chance(name) for name in self.menus]).sum(axis=0)
        self._expected_costs = {
            # The ranking meets a forecast halfway, so it lies twice as far from the run as chance has put that.
            candidate: cost + 2 * abs(cost) * math.expm1(-by_chance)
            for (candidate, cost), by_chance in zip(costs.items(), chance.tolist(), strict=True)
        }

    def forecasts(self, of_model: Mapping[Candidate, Prediction]) -> dict[Candidate, Prediction]:
        """Return the forecasts with the cost of each responsive plan taken from the styles' effects.

        The model cannot tell styles apart. Without effects, such a plan is judged by its runs alone.
        """
        forecasts = dict(of_model)
        for candidate, forecast in of_model.items():
            if candidate.plan.responsive or (candidate.is_own and self.menus):
                forecasts[candidate] = forecast._replace(cost=self._expected_costs.get(candidate), source="styles")
        return forecasts

    def styled(self, proposed: Sequence[Candidate], ranking: Ranking) -> list[Candidate]:
        """Return the proposals in the styles that seem best so far."""
        if not self.menus:
            return list(proposed)
        if not _ranked(ranking):
            return [self._in_styles(candidate, self.menus) for candidate in proposed]
        if self._effects:
            means = self._effects.draw(self._random, 0.0)
            return [self._best_of([candidate], self._effects, means) for candidate in proposed]
        # Running free, a signal keeps little of the model's plan, so every other plan follows the best one that does.
        best = _ranked(ranking)[0]
        with_cycle = next((candidate for candidate in _ranked(ranking) if _mode(candidate) != "free"), best)
        return [self._like(candidate, best if n % 2 else with_cycle) for n, candidate in enumerate(proposed)]

    def draw_variants(self, proposed: Sequence[Candidate], ranking: Ranking, swept: Sequence[Plan]) -> list[Candidate]:
        """Return the round's variants: whole plans that are still to be compared, and then Thompson's samples."""
        if not self.menus:
            return []
        fresh = min(proposed, key=lambda candidate: candidate.predicted_delay or 0.0)
        if self._whole_plans is None:
            self._whole_plans = self._one_for_each_mode(fresh, swept)
        count = self.variants or len(self._whole_plans)
        due, self._whole_plans = self._whole_plans[:count], self._whole_plans[count:]
        bases = [*_ranked(ranking)[: 4 * self._parameters.best_plans], fresh]
        while self._effects and len(due) < count:
            drawn = self._effects.draw(self._random, self._parameters.exploration)
            due.append(self._best_of([_variant_of(base) for base in bases], self._effects, drawn))
        return due

    def _one_for_each_mode(self, best: Candidate, swept: Sequence[Plan]) -> list[Candidate]:
        """Put all signals in one mode at a time, since coordination pays only among coordinated neighbours.

        Greens that are skipped or end early make a short cycle cheaper than the model thinks. So where there are runs
        for variants, shorter cycles of the sweep are tried too.
        """
        modes = dict.fromkeys(style.mode for styles in self.menus.values() for style in styles)
        tried = {style.mode for style in best.styles.values()}
        plans = [self._in_mode(_variant_of(best), mode) for mode in modes if mode != "own" and {mode} != tried]
        shorter = sorted((plan for plan in swept if _cycle(plan) < 0.9 * _cycle(best.nominal)), key=_cycle)
        if self.variants and shorter and "coordinated" in modes:
            plans += [self._in_mode(Candidate(shorter[n], "variant"), "coordinated") for n in {0, len(shorter) // 2}]
        return plans

    def _nominal(self, plan: Plan) -> dict[str, Nominal]:
        number = self._nominals.index(plan) if plan in self._nominals else -1
        return {name: Nominal(number, own.blocks[0].cycle) for name, own in plan.timings.items() if name in self.menus}

    def _best_of(self, candidates: Sequence[Candidate], effects: StyleEffects, drawn: Mapping[str, Array]) -> Candidate:
        """Return the candidate, in the styles, that would cost least if the `drawn` effects were true."""
        costs = {
            candidate: {
                name: effects.costs(name, drawn[name], own) for name, own in self._nominal(candidate.plan).items()
            }
            for candidate in candidates
        }
        best = min(costs, key=lambda c: sum(self._shares[name] * float(own.min()) for name, own in costs[c].items()))
        order = {name: np.argsort(own, kind="stable") for name, own in costs[best].items()}
        return self._in_styles(best, {name: [self.menus[name][n] for n in order[name]] for name in order})

    def _menus_preferring(self, mode: Mode) -> dict[str, list[Style]]:
        """Return each signal's menu, with the styles of this mode first."""
        return {name: sorted(own, key=lambda style: style.mode != mode) for name, own in self.menus.items()}

    def _in_mode(self, candidate: Candidate, mode: Mode) -> Candidate:
        return self._in_styles(candidate, self._menus_preferring(mode))

    def _like(self, candidate: Candidate, example: Candidate) -> Candidate:
        """Give each signal its style in the example, or failing that the example's most common mode."""
        preferred = self._menus_preferring(_mode(example))
        for name, style in example.styles.items():
            preferred[name].insert(0, style)
        return self._in_styles(candidate, preferred)

    def _in_styles(self, candidate: Candidate, preferred: Mapping[str, Sequence[Style]]) -> Candidate:
        """Give each signal the first of its `preferred` styles that is safe at its nominal timing."""
        timings, styles = dict(candidate.plan.timings), {}
        for name in (name for name in preferred if name in candidate.plan.timings):
            signal, nominal = self._signals[name], timings.pop(name)
            for style in preferred[name]:
                if style.mode == "own":
                    break
                if timing := in_style(signal, nominal, style, self._scenario):
                    timings[name], styles[name] = timing, style
                    break
            else:
                if controller_of(signal).takes_fixed_time:  # its limits leave detectors no room
                    timings[name] = nominal
        return replace(candidate, plan=Plan(timings), styles=styles, fixed_time=candidate.plan)


def _ranked(ranking: Ranking) -> list[Candidate]:
    """Return the new candidates, best first, but for those that switch styles by the time of day."""
    return [standing.candidate for standing in ranking.new if not standing.candidate.plan.periods]


def _variant_of(base: Candidate) -> Candidate:
    return Candidate(base.nominal, "variant", base.predicted_delay, base.periodic, base.delay_price)


def _mode(candidate: Candidate) -> Mode:
    """Return the mode in which most of its signals run."""
    modes = Counter(style.mode for style in candidate.styles.values())
    return modes.most_common(1)[0][0] if modes else "fixed"


def _cycle(plan: Plan) -> float:
    return fmean([timing.blocks[0].cycle for timing in plan.timings.values()] or [0.0])
