"""Give nominal plans the styles of their actuated and NEMA controllers, and choose which styles SUMO tries next."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np

from sumo_lwre.model.people import Tally
from sumo_lwre.model.plan import ControlKind, Plan
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.optimizer.estimates import Estimates
from sumo_lwre.optimizer.parameters import StyleParameters
from sumo_lwre.optimizer.replications import Candidate
from sumo_lwre.optimizer.style_effects import StyleEffects, Trial
from sumo_lwre.search.styles import Style, in_style, menu

FLOOR = 2.0  # seconds a vehicle, so that an approach without delay is no outlier


class Stylist:
    """`menus` has the styles of each signal that may run in another way than fixed time."""

    def __init__(self, scenario: Scenario, control: ControlKind, parameters: StyleParameters, seed: int) -> None:
        self._scenario, self._parameters = scenario, parameters
        every = {signal.id: menu(signal, control) for signal in scenario.signals if not signal.left_alone}
        self.menus = {name: styles for name, styles in every.items() if styles != [Style("fixed")]}
        self.some_fixed = any(Style("fixed") in styles for styles in every.values())
        self._signals = {signal.id: signal for signal in scenario.signals if signal.id in self.menus}
        self._approaches: dict[str, list[str]] = {name: [] for name in self.menus}
        for name, edge in dict.fromkeys((way.signal, way.from_edge) for way in scenario.roads.connections):
            self._approaches.get(name, []).append(edge)
        self._random, self._darings = np.random.default_rng(seed), cycle(parameters.darings)
        # All signals try each mode together first, since coordination pays only among coordinated neighbours.
        modes = dict.fromkeys(style.mode for styles in self.menus.values() for style in styles)
        self._untried = [mode for mode in modes if mode != "own"]
        self._effects = self._effects_of({})

    def _effects_of(self, trials: Mapping[str, Sequence[Trial]]) -> StyleEffects:
        kinds = {name: signal.kind for name, signal in self._signals.items()}
        return StyleEffects(self.menus, kinds, trials, self._parameters)

    def learn(self, estimates: Estimates, margin: float) -> None:
        """From the run of each candidate. The `estimates` are told what share of each run's cost was luck.

        What the approaches' delay leaves unexplained, such as a broken cap or the walkers' wait, falls on all alike.
        """
        candidates, runs = estimates.candidates, estimates.runs
        merits = estimates.merits(margin, estimates.measured).tolist()
        nominals = [candidate.nominal for candidate in candidates]
        least, trials = min(merits), {name: list[Trial]() for name in self.menus}
        weights = np.zeros((len(self.menus), len(runs)))
        for n, (candidate, run, merit) in enumerate(zip(candidates, runs, merits, strict=True)):
            whole, nominal = Tally.of(run.approaches.values()), nominals.index(candidate.nominal)
            overall = math.log1p((merit - least) / (abs(least) + 1e-9))
            for s, (name, edges) in enumerate(self._approaches.items()):
                own = Tally.of(run.approaches[edge] for edge in edges if edge in run.approaches)
                weights[s, n] = (own.seconds + FLOOR * own.members + 1) / (whole.seconds + FLOOR * whole.members + 1)
                style = candidate.styles.get(name, Style("own"))
                trials[name].append(Trial(style, nominal, run.seed, math.log(weights[s, n]) + overall, own.members))
        self._effects = self._effects_of(trials)
        luck = (weights * [self._effects.luck(name) for name in self.menus]).sum(axis=0)
        estimates.discount(-np.expm1(-luck))

    def styled(self, candidate: Candidate) -> Candidate:
        """In the styles that seem best so far."""
        return self._in_styles(candidate, self._effects.ranked(self._random, 0.0))

    def variants(self, bases: Sequence[Candidate], count: int, styled: Sequence[Candidate]) -> list[Candidate]:
        """The nominal plans of the `bases` in turn, in other styles than those just `styled`."""
        tried = [{style.mode for style in candidate.styles.values()} for candidate in styled]
        self._untried = [mode for mode in self._untried if {mode} not in tried]
        found = []
        for _, base in zip(range(count), cycle(bases)):
            if self._untried:
                base, mode = bases[0], self._untried.pop(0)
                ranking = {name: sorted(own, key=lambda style: style.mode != mode) for name, own in self.menus.items()}
            else:
                ranking = self._effects.ranked(self._random, next(self._darings))
            fresh = Candidate(base.nominal, "variant", base.predicted, base.periodic, base.delay_price)
            found.append(self._in_styles(fresh, ranking))
        return found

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
