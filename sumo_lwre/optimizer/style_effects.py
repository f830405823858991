"""What each style is worth at each signal, learnt from the delay on its approaches.

Every run tries a style at every signal, so one run is as many trials as there are signals. The logarithm of a signal's
cost is taken as the sum of the effects of its style's factors, of the nominal timing and of the seed. An effect has a
part that all signals of a kind share, and a part of the signal's own. All are normal, so the posterior is exact.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.optimizer.parameters import StyleParameters
from sumo_lwre.search.styles import Style


class Trial(NamedTuple):
    """One signal in one run. Trials with equal `nominal` had the same nominal plan."""

    style: Style
    nominal: Hashable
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
    """For signals of these `kinds`, each with the styles of its menu and its trials, if it has had any."""

    def __init__(
        self,
        menus: Mapping[str, Sequence[Style]],
        kinds: Mapping[str, str],
        trials: Mapping[str, Sequence[Trial]],
        parameters: StyleParameters,
    ) -> None:
        self._menus, self._kinds, self._parameters = menus, kinds, parameters
        keys = (
            key for name, menu in menus.items() for style in (*menu, Style("own")) for key in self._keys(name, style)
        )
        self._columns = {key: n for n, key in enumerate(dict.fromkeys(keys))}
        is_mode = np.array([field == "mode" for _, _, field, _ in self._columns])
        self._variance = np.where(is_mode, parameters.mode_effect, parameters.factor_effect) ** 2
        self._fits = {name: self._fit(name, own) for name, own in trials.items() if own}
        information, score = np.diag(1 / self._variance), np.zeros(len(self._columns))
        for fit in self._fits.values():
            information += fit.factors.T @ fit.precision @ fit.factors
            score += fit.factors.T @ fit.precision @ fit.results
        self._shared_covariance = np.linalg.inv(information)
        self._shared = self._shared_covariance @ score

    def _keys(self, name: str, style: Style) -> list[tuple[str, str, str, object]]:
        fields = ("mode",) if style.mode in ("own", "fixed") else Style._fields
        default = next((other for other in self._menus[name] if other.mode == style.mode), style)
        # A mode's default style is its baseline, so a factor that no run has tried is expected to change nothing.
        differing = (field for field in fields if field == "mode" or getattr(style, field) != getattr(default, field))
        return [(self._kinds[name], style.mode, field, getattr(style, field)) for field in differing]

    def _factors(self, name: str, styles: Sequence[Style]) -> Array:
        table = np.zeros((len(styles), len(self._columns)))
        for row, style in zip(table, styles, strict=True):
            row[[self._columns[key] for key in self._keys(name, style)]] = 1
        return table

    def _fit(self, name: str, trials: Sequence[Trial]) -> _Fit:
        parameters, factors = self._parameters, self._factors(name, [trial.style for trial in trials])
        results = np.array([trial.log_cost for trial in trials])
        reach = np.array([parameters.nominal_effect * (0.4 if t.style.mode in ("own", "free") else 1) for t in trials])
        lasting = (
            1 + (factors * self._variance) @ factors.T + np.outer(reach, reach) * _same([t.nominal for t in trials])
        )
        noise = parameters.noise**2 + parameters.vehicle_noise / np.array([trial.vehicles + 1 for trial in trials])
        chance = parameters.seed_effect**2 * _same([trial.seed for trial in trials]) + np.diag(noise)
        results = np.minimum(results - np.median(results), parameters.worst_trial)
        return _Fit(factors, results, np.linalg.inv(lasting + chance), lasting)

    def luck(self, name: str) -> Array:
        """What the seed and chance added to each of the signal's trials."""
        fit = self._fits[name]
        left = fit.results - fit.factors @ self._shared
        return np.asarray(left - fit.lasting @ fit.precision @ left)

    def ranked(self, random: np.random.Generator, daring: float) -> dict[str, list[Style]]:
        """Each signal's styles, best first, under one draw of the effects with `daring` times their uncertainty."""

        def draw(covariance: Array) -> Array:
            steady = covariance + 1e-9 * np.eye(len(covariance))
            return np.asarray(daring * np.linalg.cholesky(steady) @ random.standard_normal(len(covariance)))

        shared, ranking = self._shared + draw(self._shared_covariance), {}
        for name, menu in self._menus.items():
            effects, covariance = shared, np.diag(self._variance)
            if fit := self._fits.get(name):
                gain = (fit.factors * self._variance).T @ fit.precision
                effects = shared + gain @ (fit.results - fit.factors @ shared)
                covariance = covariance - gain @ (fit.factors * self._variance)
            costs = self._factors(name, menu) @ (effects + draw(covariance))
            ranking[name] = [menu[n] for n in np.argsort(costs, kind="stable")]
        return ranking


def _same(labels: Sequence[Hashable]) -> Array:
    numbers = {label: n for n, label in enumerate(labels)}
    column = np.array([numbers[label] for label in labels])
    return np.asarray(column[:, None] == column, float)
