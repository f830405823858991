"""Fit each edge's aggregate emission rate (AER) to its occupancy, and test the fit on runs left out of it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from sumo_lwre.emissions.fit_forms import choose_forms, least_squares
from sumo_lwre.emissions.fit_samples import HOUR, Samples, emission_rates, interval_lengths, traffic_samples
from sumo_lwre.emissions.uncertainty import covered, fit_relation
from sumo_lwre.emissions.worst_case import rates
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.calibration import Calibration, EdgeFit
from sumo_lwre.model.circles import circle_of, in_circles
from sumo_lwre.model.goals import POLLUTANTS
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.relation import Form, Piece, Relation
from sumo_lwre.model.scenario import Scenario

COVERAGE = 0.95
FOLDS = 3
LEAST_SAMPLES = 25  # intervals with traffic that every fit of an edge's own must have
LEAST_POOL = 200

# Given a fold's index and the runs that it keeps, the relation fitted to them.
Fitter = Callable[[int, list[int]], Relation]


@dataclass(frozen=True)
class OccupancyFit:
    """AER in g/h = `slope` times the vehicles on an edge + `intercept`."""

    slope: float
    intercept: float
    r2: float


def occupancy_fit(recording: Recording) -> dict[str, OccupancyFit]:
    """One least-squares line per pollutant through every edge and interval with traffic.

    A pollutant is left out if nothing emits it, or if there is too little traffic to draw a line.
    """
    lengths = np.broadcast_to(interval_lengths(recording)[:, None], recording.occupancy.shape)
    busy = (recording.occupancy > 0) & (lengths > 0)
    occupancy = recording.occupancy[busy]
    fits = {}
    for pollutant, grams in recording.edge_emissions_g.items():
        rate = grams[busy] * HOUR / lengths[busy]
        if pollutant in POLLUTANTS and len(rate) > 2 and np.ptp(rate) > 0 and np.ptp(occupancy) > 0:
            slope, intercept = np.polyfit(occupancy, rate, 1)
            fits[pollutant] = OccupancyFit(
                float(slope), float(intercept), float(np.corrcoef(occupancy, rate)[0, 1] ** 2)
            )
    return fits


def fit_calibration(
    scenario: Scenario,
    recordings: Sequence[Recording],
    *,
    pollutants: Sequence[str] = POLLUTANTS,
    edges: Sequence[str] = (),
) -> Calibration:
    """A relation for each of `edges`, or for every edge, from recordings with emissions.

    The recordings should come from different plans and seeds. From a single one, the fits are untested.
    A pollutant within a circle is fitted on the circle's own edges, so that quiet ones are pooled among those alone.
    """
    known, fits = recordings[0].edges, {}
    if plain := [pollutant for pollutant in pollutants if not circle_of(pollutant)]:
        fits = _fits(scenario, recordings, plain, tuple(dict.fromkeys(edges or known)), known)
    for pollutant, circle in in_circles(pollutants).items():
        reached = circle.edges(scenario.roads)
        fits |= _fits(scenario, recordings, [pollutant], reached, reached)
    return Calibration(recordings[0].interval, len(recordings), fits)


def _fits(
    scenario: Scenario,
    recordings: Sequence[Recording],
    pollutants: Sequence[str],
    wanted: Sequence[str],
    known: Sequence[str],
) -> dict[str, dict[str, EdgeFit]]:
    """Fit the `wanted` edges. The quiet ones share a relation with the quietest of the `known`."""
    samples = traffic_samples(recordings, wanted)
    runs = len(recordings)
    folds = _folds(runs)
    busy = (samples.occupancy > 0).sum(axis=2)
    enough = busy.sum(axis=1) - np.max([busy[:, fold].sum(axis=1) for fold in folds or [[]]], axis=0) >= LEAST_SAMPLES
    lengths = np.array([scenario.roads.edges[edge].length for edge in known])
    everywhere = None if enough.all() else traffic_samples(recordings, known)

    fits = {}
    for pollutant in pollutants:
        rate = emission_rates(recordings, wanted, pollutant)
        choice = choose_forms(samples, rate, folds)
        delay_grams = _delay_grams(samples, rate)
        pools = []
        if everywhere is not None:
            all_rates = emission_rates(recordings, known, pollutant)
            pools = [_pool(everywhere, all_rates, lengths, kept) for kept in _kept_runs(folds, runs)]
        by_edge = {}
        for e, edge in enumerate(wanted):
            if enough[e]:
                fitter: Fitter = partial(_own, choice.forms[e], choice.per_count[e], samples, rate, e)
            else:
                fitter = partial(_pooled, pools, scenario.roads.edges[edge].length)
            fit = _tested(fitter, samples, rate, e, folds, float(choice.occupancy_error[e]))
            by_edge[edge] = replace(fit, pooled=not enough[e], delay_grams=min(float(delay_grams[e]), fit.grams))
        fits[pollutant] = by_edge
    return fits


def retest(calibration: Calibration, recordings: Sequence[Recording]) -> Calibration:
    """The same relations with all their scores taken on these recordings, which they were not fitted to."""
    fits = {}
    for pollutant, old in calibration.fits.items():
        samples = traffic_samples(recordings, tuple(old))
        rate = emission_rates(recordings, tuple(old), pollutant)
        delay_grams, everything = _delay_grams(samples, rate), [list(range(len(recordings)))]
        paper_errors = choose_forms(samples, rate, _folds(len(recordings))).occupancy_error
        by_edge = {}
        for e, (edge, before) in enumerate(old.items()):
            fit = _tested(partial(_given, before.relation), samples, rate, e, everything, float(paper_errors[e]))
            by_edge[edge] = replace(fit, pooled=before.pooled, delay_grams=min(float(delay_grams[e]), fit.grams))
        fits[pollutant] = by_edge
    return replace(calibration, runs=len(recordings), fits=fits)


def _folds(runs: int) -> list[list[int]]:
    return [list(range(f, runs, FOLDS)) for f in range(min(FOLDS, runs))] if runs > 1 else []


def _kept_runs(folds: Sequence[Sequence[int]], runs: int) -> list[list[int]]:
    """The runs to fit on: without each fold in turn, and last, all."""
    return [[run for run in range(runs) if run not in fold] for fold in (*folds, ())]


def _own(form: Form, per_count: Array, samples: Samples, rate: Array, e: int, fold: int, kept: list[int]) -> Relation:
    per_vehicle, per_stop = per_count[fold].tolist()
    rest = rate[e, kept] - per_vehicle * samples.flow[e, kept] - per_stop * samples.stops[e, kept]
    relation = fit_relation(form, samples.occupancy[e, kept], rest, coverage=COVERAGE)
    return replace(relation, per_vehicle=per_vehicle, per_stop=per_stop)


def _given(relation: Relation, fold: int, kept: list[int]) -> Relation:
    return relation


def _pooled(pools: Sequence[Relation], length: float, fold: int, kept: list[int]) -> Relation:
    return replace(pools[fold], per_vehicle=pools[fold].per_vehicle * length)


def _pool(samples: Samples, rate: Array, lengths: Array, kept: list[int]) -> Relation:
    """The relation that quiet edges share, with `per_vehicle` for one metre of length.

    It has no intercept, so that hundreds of empty side streets add nothing to a worst case.
    """
    busy = samples.occupancy[:, kept] > 0
    counts = busy.sum(axis=(1, 2))
    quietest = np.argsort(counts, kind="stable")
    size = max(int((counts < LEAST_SAMPLES).sum()), int(np.searchsorted(np.cumsum(counts[quietest]), LEAST_POOL)) + 1)
    busy[quietest[size:]] = False
    if not busy.any():
        return Relation("affine", (Piece((0.0, 0.0), (0.0, 0.0), (0.0, 0.0)),))
    occupancy, observed = samples.occupancy[:, kept][busy], rate[:, kept][busy]
    metres = (samples.flow[:, kept] * lengths[:, None, None])[busy]
    # Weights of 1/N, as a sum over N vehicles has N times the variance; they also make the pool's total exact.
    design = np.stack([occupancy, metres], axis=1)
    weighted = design.T / np.maximum(occupancy, 0.05)
    per_metre = float(np.clip(least_squares(weighted @ design, weighted @ observed)[1], 0.0, None))
    per_metre = min(per_metre, observed.sum() / max(metres.sum(), 1e-9))
    slopes = (observed - per_metre * metres) / occupancy
    slope = max(float(np.average(slopes, weights=occupancy)), 0.0)
    tail = (1 - COVERAGE) / 2
    lower, upper = np.quantile(slopes, [tail, 1 - tail], weights=occupancy, method="inverted_cdf")
    piece = Piece((0.0, slope), (0.0, min(float(lower), slope)), (0.0, max(float(upper), slope)))
    return Relation("affine", (piece,), per_vehicle=per_metre)


def _tested(
    fitter: Fitter, samples: Samples, rate: Array, e: int, folds: Sequence[list[int]], occupancy_error: float
) -> EdgeFit:
    """The relation from all runs, scored by fitting it again without each fold."""
    occupancy, observed = samples.occupancy[e], rate[e]
    kept = _kept_runs(folds, len(observed))
    fit = EdgeFit(fitter(len(folds), kept[-1]), grams=float(samples.grams(observed).mean()), delay_grams=0.0)
    spread = float(((observed - observed.mean()) ** 2).sum())
    if not folds or spread <= 0:
        return fit
    residual, inside = np.empty_like(observed), 0.0
    for f, fold in enumerate(folds):
        relation = fitter(f, kept[f])
        rest = (observed - samples.by_count(relation, e))[fold]
        residual[fold] = rates(relation, occupancy[fold]) - rest
        inside += len(fold) * covered(relation, occupancy[fold], rest)
    return replace(
        fit,
        r2=1 - float((residual**2).sum()) / spread,
        occupancy_r2=1 - occupancy_error / spread,
        coverage=inside / len(observed),
        errors_g=tuple(samples.grams(residual).tolist()),
    )


def _delay_grams(samples: Samples, rate: Array) -> Array:
    """By edge, the grams in a run that go with time lost, at the same distance driven."""
    design = np.stack([samples.occupancy, samples.driven], axis=-1).reshape(len(rate), -1, 2)
    moment = (rate.reshape(len(rate), 1, -1) @ design)[:, 0]
    per_vehicle_hour = np.maximum(least_squares(design.swapaxes(1, 2) @ design, moment)[:, 0], 0.0)
    return np.asarray(per_vehicle_hour * samples.grams(samples.delayed).mean(axis=1))
