"""What each style is worth at each signal, learnt from the delay on its approaches.

Every run tries a style at every signal, so one run is as many trials as there are signals. The logarithm of a signal's
cost is taken as the sum of the effects of its style's factors, of its nominal timing, and of the seed. An effect has a
part that all signals of a kind share, and a part of the signal's own. All are normal, so the posterior is exact.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.controllers.style import Style
from sumo_lwre.optimizer.parameters import Parameters

CYCLE_BAND = 0.15  # cycles within this share of each other count as the same

Factor = tuple[str, str, str, object]
"""The kind of signal, the mode, and a field with its value."""


class Nominal(NamedTuple):
    """A signal's `cycle` in the nominal plan of this `number`."""

    number: int
    cycle: float


class Trial(NamedTuple):
    """One signal in one run."""

    style: Style
    nominal: Nominal | None
    seed: int
    log_cost: float
    vehicles: float


@dataclass(frozen=True, eq=False)
class _Fit:
    """Of one signal: its trials' factors and results, their precision, and the covariance of what is not chance."""

    factors: Array
    results: Array
    precision: Array
    lasting: Array


class StyleEffects:
    """What is known of the styles in the `menus` of signals of these `kinds`, after the `trials` that each has had."""

    def __init__(
        self,
        menus: Mapping[str, Sequence[Style]],
        kinds: Mapping[str, str],
        trials: Mapping[str, Sequence[Trial]],
        parameters: Parameters,
    ) -> None:
        self._menus, self._kinds, self._parameters = menus, kinds, parameters
        self._defaults = {name: {style.mode: style for style in reversed(menu)} for name, menu in menus.items()}
        self._offered = {name: [self._factors(name, style) for style in menu] for name, menu in menus.items()}
        tried = {name: [self._of_trial(name, trial) for trial in own] for name, own in trials.items()}
        factors = (factor for rows in (*self._offered.values(), *tried.values()) for row in rows for factor in row)
        self._columns = {factor: n for n, factor in enumerate(dict.fromkeys(factors))}
        spreads = {"mode": parameters.mode_effect}
        self._variance = np.square([spreads.get(field, parameters.setting_effect) for _, _, field, _ in self._columns])
        self._tables = {name: self._table(rows) for name, rows in self._offered.items()}
        self._fits = {name: self._fit(self._table(tried[name]), own) for name, own in trials.items() if own}
        information, score = np.diag(1 / self._variance), np.zeros(len(self._columns))
        for fit in self._fits.values():
            information += fit.factors.T @ fit.precision @ fit.factors
            score += fit.factors.T @ fit.precision @ fit.results
        covariance = np.linalg.inv(information)
        self._shared, self._shared_root = covariance @ score, np.linalg.cholesky(covariance)

    def _factors(self, name: str, style: Style) -> list[Factor]:
        """A mode's default style is its baseline, so a value that no run has tried is expected to change nothing."""
        kind, default = self._kinds[name], self._defaults[name].get(style.mode, style)
        fields = zip(Style._fields, style, default, strict=True)
        return [(kind, style.mode, field, value) for field, value, usual in fields if value != usual or field == "mode"]

    def _of_nominal(self, name: str, mode: str, nominal: Nominal | None) -> list[Factor]:
        """Running free, a signal keeps nothing of its nominal timing but the proportions."""
        if nominal is None or mode in ("own", "free"):
            return []
        band = round(math.log(nominal.cycle) / CYCLE_BAND)
        return [(self._kinds[name], mode, "cycle", band), (self._kinds[name], mode, "plan", nominal.number)]

    def _of_trial(self, name: str, trial: Trial) -> list[Factor]:
        return [*self._factors(name, trial.style), *self._of_nominal(name, trial.style.mode, trial.nominal)]

    def _table(self, rows: Sequence[Sequence[Factor]]) -> Array:
        table = np.zeros((len(rows), len(self._columns)))
        for line, factors in zip(table, rows, strict=True):
            line[[self._columns[factor] for factor in factors if factor in self._columns]] = 1
        return table

    def _fit(self, factors: Array, trials: Sequence[Trial]) -> _Fit:
        parameters = self._parameters
        seeds, results, vehicles = np.array([(trial.seed, trial.log_cost, trial.vehicles) for trial in trials]).T
        lasting = 1 + (factors * self._variance) @ factors.T
        chance = parameters.day_noise**2 * (seeds[:, None] == seeds)
        # A jam says no more than that the cost has doubled.
        results = np.minimum(results - np.median(results), math.log(2))
        # A jam at one signal shows at its neighbours too, so a very bad trial says less than its size.
        noise = parameters.seed_noise**2 + 1 / (vehicles + 1) + np.square(np.maximum(results, 0) / 2)
        chance += np.diag(noise)
        return _Fit(factors, results, np.linalg.inv(lasting + chance), lasting)

    def chance(self, name: str) -> Array:
        """Return what the seed and other chance added to each of the signal's trials."""
        fit = self._fits[name]
        left = fit.results - fit.factors @ self._shared
        return np.asarray(left - fit.lasting @ fit.precision @ left)

    def draw(self, random: np.random.Generator, exploration: float) -> dict[str, Array]:
        """Return each signal's effects, drawn with `exploration` times their uncertainty."""
        count, drawn = len(self._columns), {}
        shared = self._shared + exploration * self._shared_root @ random.standard_normal(count)
        for name in self._menus:
            effects = shared + exploration * np.sqrt(self._variance) * random.standard_normal(count)
            if fit := self._fits.get(name):
                # A draw from the prior, moved by what it fails to explain of results with noise of their own.
                noise = np.linalg.inv(fit.precision) - (fit.factors * self._variance) @ fit.factors.T
                results = fit.results + exploration * np.linalg.cholesky(noise) @ random.standard_normal(len(noise))
                effects += (fit.factors * self._variance).T @ fit.precision @ (results - fit.factors @ effects)
            drawn[name] = effects
        return drawn

    def costs(self, name: str, effects: Array, nominal: Nominal) -> Array:
        """Return the logarithm of the cost of each style in the signal's menu, at this nominal timing."""
        modes = list(self._defaults[name])
        of_mode = self._table([self._of_nominal(name, mode, nominal) for mode in modes]) @ effects
        return np.asarray(self._tables[name] @ effects + of_mode[[modes.index(s.mode) for s in self._menus[name]]])
