"""Choose each edge's form of relation by cross-validation over runs, for all edges at once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.emissions.fit_samples import Samples
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.relation import Form

ONE, LINEAR, FLOW, STOP, SQUARE, *HINGES = range(8)
KNOTS = (0.25, 0.5, 0.75)

# A term must cut the held-out error by this factor to be worth having: curves also make the MILP larger.
COUNT_HANDICAP = 1.05
CURVE_HANDICAP = 1.15

# Caps are on totals, so an error that lasts a whole run counts this much more than one that averages out.
BIAS_WEIGHT = 5.0


@dataclass(frozen=True)
class FittedForm:
    form: Form
    columns: tuple[int, ...]

    @property
    def handicap(self) -> float:
        counts = sum(column in (FLOW, STOP) for column in self.columns)
        return COUNT_HANDICAP**counts * (1.0 if self.form == "affine" else CURVE_HANDICAP)


_SHAPES: list[tuple[Form, tuple[int, ...]]] = [("affine", ()), ("polynomial", (SQUARE,))]
_SHAPES += [("convex", (hinge,)) for hinge in HINGES] + [("concave", (hinge,)) for hinge in HINGES]
CANDIDATES = [FittedForm(form, (ONE, LINEAR, *flow, *bend)) for form, bend in _SHAPES for flow in ((), (FLOW,))]
CANDIDATES += [FittedForm("affine", (ONE, LINEAR, *flow, STOP)) for flow in ((), (FLOW,))]


@dataclass(frozen=True, eq=False)
class ChosenForms:
    """By edge: the form, and grams per vehicle and per stop as [edge, fold, 2]: without that fold, then from all runs.

    `occupancy_error` is the held-out sum of squares of the paper's relation, affine in occupancy alone.
    """

    forms: list[Form]
    per_count: Array
    occupancy_error: Array


def least_squares(gram: Array, moment: Array) -> Array:
    """Solve a stack of normal equations. A column that is empty or repeats another does no harm."""
    scale = np.sqrt(np.maximum(np.diagonal(gram, axis1=-2, axis2=-1), 1e-12))
    scaled = gram / scale[..., :, None] / scale[..., None, :] + 1e-10 * np.eye(gram.shape[-1])
    return np.asarray(np.linalg.solve(scaled, (moment / scale)[..., None])[..., 0] / scale)


def _design(occupancy: Array, flow: Array, stops: Array) -> Array:
    flat = np.sort(occupancy.reshape(len(occupancy), -1), axis=1)
    empty = (flat <= 0).sum(axis=1)
    ranks = [(empty + share * (flat.shape[1] - 1 - empty)).astype(int) for share in KNOTS]
    knots = [flat[np.arange(len(flat)), rank][:, None, None] for rank in ranks]
    hinges = [np.maximum(occupancy - knot, 0.0) for knot in knots]
    return np.stack([np.ones_like(occupancy), occupancy, flow, stops, occupancy**2, *hinges], axis=-1)


def _plausible(candidate: FittedForm, weights: Array) -> NDArray[np.bool_]:
    """Whether the curve bends as its name says and never falls: a search would exploit a falling one."""
    slope, bend = weights[:, LINEAR], weights[:, candidate.columns[-1]]
    if candidate.form == "affine":
        shaped = np.ones(len(weights), dtype=bool)
    elif candidate.form == "concave":
        shaped = (bend < 0) & (slope + bend >= 0)
    else:
        shaped = (bend > 0) & (slope >= 0)
    return np.asarray(shaped & (weights[:, [FLOW, STOP]] >= 0).all(axis=1))


def choose_forms(samples: Samples, rate: Array, folds: Sequence[Sequence[int]]) -> ChosenForms:
    """Arrays are [edge, run, interval]; each fold lists the runs that it leaves out.

    Without folds nothing can be tested, and the relation is affine, with the term in distance where that is positive.
    """
    design = _design(samples.occupancy, samples.flow, samples.stops)
    edges, runs, intervals, width = design.shape
    gram = design.swapaxes(-1, -2) @ design
    moment = (rate[:, :, None, :] @ design)[:, :, 0]
    kept = np.ones((len(folds) + 1, runs))
    fold_of = np.zeros(runs, dtype=int)
    for f, fold in enumerate(folds):
        kept[f, list(fold)], fold_of[list(fold)] = 0.0, f
    grams, moments = np.einsum("fr,erij->efij", kept, gram), np.einsum("fr,eri->efi", kept, moment)

    losses, errors, per_count = [], [], []
    for candidate in CANDIDATES if folds else CANDIDATES[:2]:
        used = list(candidate.columns)
        weights = np.zeros((edges, len(kept), width))
        weights[..., used] = least_squares(grams[..., used, :][..., used], moments[..., used])
        residual = (design @ weights[:, fold_of, :, None])[..., 0] - rate
        error = (residual**2).sum(axis=(1, 2))
        loss = error + BIAS_WEIGHT * intervals * (residual.mean(axis=2) ** 2).sum(axis=1)
        # The floor keeps rounding from choosing among forms that are all exact.
        loss = np.maximum(loss, 1e-12 * (rate**2).sum(axis=(1, 2))) * candidate.handicap if folds else error
        losses.append(np.where(_plausible(candidate, weights[:, -1]), loss, np.inf))
        errors.append(error)
        per_count.append(np.maximum(weights[..., [FLOW, STOP]], 0.0))
    best = np.argmin(losses, axis=0)
    return ChosenForms([CANDIDATES[c].form for c in best], np.array(per_count)[best, np.arange(edges)], errors[0])
