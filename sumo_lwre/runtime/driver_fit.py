"""Fit SUMO's drivers to what was measured on the street, in few runs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from sumo_lwre.microsim.batch import fresh_seeds
from sumo_lwre.microsim.other_drivers import survey
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.drivers import HABITS, Drivers, Habit
from sumo_lwre.model.observed import FieldMeasurement
from sumo_lwre.model.roads import Roads
from sumo_lwre.runtime.progress import Progress
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.scoring.field_check import FieldCheck, check_against

FIT_SEEDS, TEST_SEEDS = 3, 4
MOST_STEPS = 4
LEAST_OUTLIER = 1.0  # tolerances
RELUCTANCE = 0.1  # tolerances that are worth a move as large as a habit's first trial
SETTLED = 0.04  # of that move, under which the fit ends
NEAR_BOUND = 0.01


@dataclass(frozen=True)
class DriverFit:
    """The `drivers` that were found by changing some `habits`, in so many `runs`.

    `before` and `after` set the street beside runs on seeds that the fit did not use.
    """

    drivers: Drivers
    habits: tuple[Habit, ...]
    before: list[FieldCheck]
    after: list[FieldCheck]
    runs: int

    @property
    def doubts(self) -> list[str]:
        """A sentence for each habit that ended at a bound."""
        factors = ((habit, getattr(self.drivers, habit.name)) for habit in self.habits)
        return [
            f"The drivers' {habit.words} was fitted to {factor:g} times the usual, the limit of what is plausible."
            f" Odd drivers may be making up for a fault in {habit.suspects}."
            for habit, factor in factors
            if not habit.least * (1 + NEAR_BOUND) < factor < habit.most * (1 - NEAR_BOUND)
        ]


def fit_drivers(pool: Workers, observed: Sequence[FieldMeasurement], seed: int, progress: Progress) -> DriverFit:
    """Try each habit once, and then step to the best drivers by a linear model of all that was tried.

    Every trial has the same seeds, so that the differences between them are the drivers' doing.
    """
    seeds = fresh_seeds("drivers", seed, FIT_SEEDS + TEST_SEEDS)

    def measure(every: Sequence[Drivers], seeds: Sequence[int]) -> list[list[FieldCheck]]:
        futures = [
            [pool.submit(survey, pool.scenario, drivers, seed=own, scratch=pool.scratch) for own in seeds]
            for drivers in every
        ]
        return [check_against(observed, [future.result() for future in own]) for own in futures]

    habits = _habits_shown(observed, pool.scenario.roads)
    progress(f"Trying the drivers' {' and '.join(habit.words for habit in habits)} in SUMO")
    tried = [Drivers(), *(Drivers(**{habit.name: habit.trial}) for habit in habits)]
    found = measure(tried, seeds[:FIT_SEEDS])
    best = _next_drivers(tried, found, habits)
    for step in range(1, MOST_STEPS + 1):
        if min(np.abs(_moves(best, habits) - _moves(other, habits)).max() for other in tried) < SETTLED:
            break
        progress(f"Fitting the drivers, step {step}")
        tried, found = [*tried, best], [*found, *measure([best], seeds[:FIT_SEEDS])]
        best = _next_drivers(tried, found, habits)
    progress("Testing the fitted drivers on other seeds")
    before, after = measure([Drivers(), best], seeds[FIT_SEEDS:])
    return DriverFit(best, habits, before, after, FIT_SEEDS * len(tried) + 2 * TEST_SEEDS)


def _habits_shown(observed: Sequence[FieldMeasurement], roads: Roads) -> tuple[Habit, ...]:
    """Return the habits that these observations can tell. The others keep their values."""
    yielding = {(way.from_edge, way.to_edge) for way in roads.connections if way.yields_to}
    shown = set()
    for one in observed:
        turns = [turn for group in one.groups for turn in group.turns]
        gives_way = all(turn.key in yielding and turn.kind != "through" for turn in turns)
        shown.add("speed" if one.corridor else "gap" if gives_way and "queue" in one.quantity else "headway")
    return tuple(habit for habit in HABITS if habit.name in shown)


def _moves(drivers: Drivers, habits: Sequence[Habit]) -> Array:
    """Return the logarithm of each factor, in units of its first trial."""
    return np.array([math.log(getattr(drivers, habit.name)) / abs(math.log(habit.trial)) for habit in habits])


def _next_drivers(tried: Sequence[Drivers], found: Sequence[Sequence[FieldCheck]], habits: Sequence[Habit]) -> Drivers:
    """Return the drivers that a linear model of the errors likes best. Trials near the latest count most in it."""
    known = [n for n in range(len(found[0])) if all(checks[n].simulated is not None for checks in found)]
    if not known:
        return Drivers()
    errors = np.array([[_error(checks[n]) for n in known] for checks in found])
    moves = np.array([_moves(drivers, habits) for drivers in tried])
    latest = moves[-1] if len(tried) > len(habits) + 1 else moves[0]
    weights = 1 / (0.5 + np.linalg.norm(moves - latest, axis=1, keepdims=True))
    model, *_ = np.linalg.lstsq(weights * np.column_stack([np.ones(len(moves)), moves]), weights * errors)

    def residuals(move: Array) -> Array:
        return np.concatenate([model[0] + move @ model[1:], RELUCTANCE * move])

    least, most = (Drivers(**{habit.name: getattr(habit, end) for habit in habits}) for end in ("least", "most"))
    bounds = _moves(least, habits), _moves(most, habits)
    # An observation counts less and less beyond the error that most of them have.
    usual_error = max(LEAST_OUTLIER, float(np.median(np.abs(errors[0]))))
    best = least_squares(residuals, np.zeros(len(habits)), bounds=bounds, loss="cauchy", f_scale=usual_error).x
    factors = (math.exp(move * abs(math.log(habit.trial))) for habit, move in zip(habits, best, strict=True))
    return Drivers(**{habit.name: round(factor, 3) for habit, factor in zip(habits, factors, strict=True)})


def _error(check: FieldCheck) -> float:
    """Return the signed difference from the street, in units of what its criterion allows."""
    return ((check.simulated or 0.0) - check.observed.value) / check.observed.tolerance
