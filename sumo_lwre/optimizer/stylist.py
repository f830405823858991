"""Give nominal plans the styles of their actuated and NEMA controllers, and choose which styles SUMO tries next."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import cycle
from statistics import fmean

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.people import Tally
from sumo_lwre.model.plan import ControlKind, Plan
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.optimizer.estimates import Estimates
from sumo_lwre.optimizer.parameters import StyleParameters
from sumo_lwre.optimizer.replications import Candidate
from sumo_lwre.optimizer.style_effects import Nominal, StyleEffects, Trial
from sumo_lwre.search.styles import Style, in_style, menu, switching_menu

FLOOR = 2.0  # seconds a vehicle, so that an approach without delay is no outlier


class Stylist:
    """`menus` has the styles of each signal that may run in another way than fixed time."""

    def __init__(
        self,
        scenario: Scenario,
        control: ControlKind,
        parameters: StyleParameters,
        seed: int,
        *,
        switchable: bool = False,
    ) -> None:
        self._scenario, self._parameters = scenario, parameters
        offered = switching_menu if switchable else menu
        every = {signal.id: offered(signal, control) for signal in scenario.signals if not signal.left_alone}
        self.menus = {name: styles for name, styles in every.items() if styles != [Style("fixed")]}
        self.some_fixed = any(Style("fixed") in styles for styles in every.values())
        self._signals = {signal.id: signal for signal in scenario.signals if signal.id in self.menus}
        self._approaches: dict[str, list[str]] = {name: [] for name in self.menus}
        for name, edge in dict.fromkeys((way.signal, way.from_edge) for way in scenario.roads.connections):
            self._approaches.get(name, []).append(edge)
        self._random, self._darings = np.random.default_rng(seed), cycle(parameters.darings)
        self._effects, self._shares = self._effects_of({}), dict.fromkeys(self.menus, 1.0)
        self._nominals: list[Plan] = []

    def _effects_of(self, trials: Mapping[str, Sequence[Trial]]) -> StyleEffects:
        kinds = {name: signal.kind for name, signal in self._signals.items()}
        return StyleEffects(self.menus, kinds, trials, self._parameters)

    def learn(self, estimates: Estimates, margin: float) -> None:
        """From the run of each candidate. The `estimates` are told what share of each run's cost was luck.

        What the approaches' delay leaves unexplained, such as a broken cap or the walkers' wait, falls on all alike.
        """
        candidates, runs = estimates.candidates, estimates.runs
        merits = estimates.merits(margin, estimates.measured).tolist()
        least, trials = min(merits), {name: list[Trial]() for name in self.menus}
        weights = np.zeros((len(self.menus), len(runs)))
        for n, (candidate, run, merit) in enumerate(zip(candidates, runs, merits, strict=True)):
            whole, nominal = Tally.of(run.approaches.values()), self._nominal(candidate.nominal)
            overall = math.log1p((merit - least) / (abs(least) + 1e-9))
            for s, (name, edges) in enumerate(self._approaches.items()):
                own = Tally.of(run.approaches[edge] for edge in edges if edge in run.approaches)
                weights[s, n] = (own.seconds + FLOOR * own.members + 1) / (whole.seconds + FLOOR * whole.members + 1)
                style = candidate.styles.get(name, Style("own"))
                cost = math.log(weights[s, n]) + overall
                trials[name].append(Trial(style, nominal.get(name), run.seed, cost, own.members))
        self._effects = self._effects_of(trials)
        self._shares = dict(zip(self.menus, weights.mean(axis=1).tolist(), strict=True))
        luck = (weights * [self._effects.luck(name) for name in self.menus]).sum(axis=0)
        estimates.discount(-np.expm1(-luck))

    def _nominal(self, plan: Plan) -> dict[str, Nominal]:
        if plan not in self._nominals:
            self._nominals.append(plan)
        number = self._nominals.index(plan)
        return {name: Nominal(number, own.blocks[0].cycle) for name, own in plan.timings.items() if name in self.menus}

    def styled(self, candidate: Candidate) -> Candidate:
        """In the styles that seem best so far."""
        return self._best_of([candidate], 0.0)

    def variant(self, bases: Sequence[Candidate]) -> Candidate:
        """The best nominal plan and styles under one draw of their effects, which is Thompson sampling."""
        fresh = [Candidate(base.nominal, "variant", base.predicted, base.periodic, base.delay_price) for base in bases]
        return self._best_of(fresh, next(self._darings))

    def openings(self, best: Candidate, elite: Sequence[Plan]) -> list[Candidate]:
        """All signals in one mode, for each mode, since coordination pays only among coordinated neighbours.

        Greens that are skipped or end early make a short cycle cheaper than the model thinks, so the `elite`'s shorter
        cycles are tried too.
        """
        modes = dict.fromkeys(style.mode for styles in self.menus.values() for style in styles)
        tried = {style.mode for style in best.styles.values()}
        wanted = [(mode, best.nominal) for mode in modes if mode != "own" and {mode} != tried]
        shorter = sorted((plan for plan in elite if _cycle(plan) < 0.9 * _cycle(best.nominal)), key=_cycle)
        if shorter and "coordinated" in modes:
            wanted += [("coordinated", shorter[n]) for n in {0, len(shorter) // 2}]
        rankings = {
            mode: {name: sorted(own, key=lambda style: style.mode != mode) for name, own in self.menus.items()}
            for mode in modes
        }
        return [self._in_styles(Candidate(plan, "variant"), rankings[mode]) for mode, plan in wanted]

    def _best_of(self, candidates: Sequence[Candidate], daring: float) -> Candidate:
        effects = self._effects.draw(self._random, daring)

        def costs(candidate: Candidate) -> dict[str, Array]:
            nominal = self._nominal(candidate.plan)
            return {name: self._effects.costs(name, effects[name], nominal[name]) for name in nominal}

        def total(own: Mapping[str, Array]) -> float:
            return sum(self._shares[name] * float(own[name].min()) for name in own)

        best, own = min(((candidate, costs(candidate)) for candidate in candidates), key=lambda pair: total(pair[1]))
        ranking = {name: [self.menus[name][n] for n in np.argsort(own[name], kind="stable")] for name in own}
        return self._in_styles(best, ranking)

    def _in_styles(self, candidate: Candidate, ranking: Mapping[str, Sequence[Style]]) -> Candidate:
        """Each signal takes the first style that is safe at its nominal timing."""
        timings, styles = dict(candidate.plan.timings), {}
        for name in (name for name in ranking if name in candidate.plan.timings):
            signal, nominal = self._signals[name], timings.pop(name)
            for style in ranking[name]:
                if style.mode == "own":
                    break
                if timing := in_style(signal, nominal, style, self._scenario):
                    timings[name], styles[name] = timing, style
                    break
            else:
                if not signal.rings and not signal.custom_logic:  # its limits leave detectors no room
                    timings[name] = nominal
        return replace(candidate, plan=Plan(timings), styles=styles, unstyled=candidate.plan)


def _cycle(plan: Plan) -> float:
    return fmean([timing.blocks[0].cycle for timing in plan.timings.values()] or [0.0])
