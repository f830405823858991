"""A level below which no safe plan can bring a cap's worst case."""

from __future__ import annotations

import math
import time
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from sumo_lwre.emissions.budget import box_of
from sumo_lwre.emissions.worst_case import SECONDS_PER_HOUR
from sumo_lwre.ltm.layout import lags, storage
from sumo_lwre.milp.builder import Milp, OutOfTimeError
from sumo_lwre.milp.size import SMALL, size
from sumo_lwre.milp.solver import Solver
from sumo_lwre.milp.step_model import StepModel
from sumo_lwre.milp.steps import BUILD_SHARE
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.goals import Cap, Objective
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.relation import Relation
from sumo_lwre.scoring.score import Scorer

STORAGE_PRICES = (0.0, 0.5, 1.0)  # as shares of what a stored vehicle has still to emit
WAITS = (1.0, 1 / 4, 1 / 16, 1 / 64)  # shares of the window after which waiting outside costs as much as a trip
LONGEST_ROUTE = 60  # links
MARGIN = 1e-5  # for rounding in the forward model


def lowest_possible(problem: Problem, cap: Cap, time_limit: float) -> float:
    """Grams that the cap's worst case reaches on the forward model under every safe plan within `outside_limit`.

    A cap below this is proven infeasible. Nothing is frozen: both bounds used only drop constraints. The bound
    is close on small networks. On others it ignores the waiting at red, and for inner streets it is weak, since
    signals upstream could store much of their traffic. It is minus infinity if `time_limit` (s) is too short.
    """
    began = time.monotonic()
    bound = _free_flow_bound(problem, cap, began + time_limit)
    if size(problem) <= SMALL:
        bound = max(bound, _step_bound(problem, cap, began, time_limit))
    return bound - MARGIN * abs(bound)


def _step_bound(problem: Problem, cap: Cap, began: float, time_limit: float) -> float:
    """The solver's bound on the step-level MILP in which no movement has to yield."""
    alone = replace(problem, objective=Objective(cap.pollutant, cap.edges), caps=(), equity=())
    try:
        steps = StepModel(Milp(began + BUILD_SHARE * time_limit), Scorer(alone), alone.own_plan(), "free", frozen=False)
    except OutOfTimeError:
        return -math.inf
    if not steps.admits_every_plan:
        return -math.inf
    steps.milp.minimise(steps.cost)
    bound = Solver(steps.milp).solve(began + time_limit, gap=0.005).bound
    return bound if math.isfinite(bound) else -math.inf


def _line_below(relation: Relation, most: float) -> tuple[float, float]:
    """Intercept and slope, in g/h, of a rising line below one member of the uncertainty set, up to `most` vehicles."""
    box = box_of(relation)
    widths = box.width.sum(axis=1) if relation.form == "concave" else box.width.sum(keepdims=True)[0]
    member = box.base + box.width * np.minimum(1.0, box.slack / np.maximum(widths, 1e-12))[:, None]
    n = np.linspace(0.0, most, 2001)
    pieces = np.array([np.polyval(piece[::-1], n) for piece in member])
    rate = pieces.min(axis=0) if relation.form == "concave" else pieces.max(axis=0)
    slope = max(0.0, float(((rate[1:] - rate[0]) / n[1:]).min()))
    return float((rate - slope * n).min() - np.abs(np.diff(rate, 2)).max()), slope


def _free_flow_bound(problem: Problem, cap: Cap, deadline: float) -> float:
    """The Lagrangian bound of the model without signals and capacities.

    Each vehicle then waits wherever that suits it. Prices on the time spent outside, and on the vehicles that
    links hold at the end, stand for the limits on both; any prices give a bound, and the best of a few is taken.
    """
    model, network = problem.model, problem.model.network
    window = model.steps * model.step
    every = min(model.steps, max(1, round(problem.interval / model.step)))
    evenness = model.steps / (every * math.ceil(model.steps / every))  # the last interval may be short
    room = np.array([storage(link, model.step) for link in network.links])
    per_step, leaving, constant = np.zeros(len(room)), np.zeros(len(room)), 0.0
    for edge in problem.edges(cap.edges):
        relation, links = problem.relations[cap.pollutant][edge], network.links_of([edge])
        intercept, slope = _line_below(relation, float(room[links].sum()))
        per_step[links], leaving[links] = evenness * slope * model.step / SECONDS_PER_HOUR, relation.per_vehicle
        constant += intercept * window / SECONDS_PER_HOUR
    scorer = Scorer(problem)
    booking, in_junction = scorer.booking, 0.0 if cap.edges else scorer.junction_rate(cap.pollutant) * model.step
    moving, standing = (
        per_step * share + in_junction * np.maximum(1 - share, 0.0) for share in (booking.moving, booking.queued)
    )
    trips = _Trips(model, moving, standing, leaving)
    ahead = np.maximum(trips.expected(), 0.0)
    waits = np.array(WAITS if math.isfinite(problem.outside_limit) else [math.inf])
    per_second = np.repeat(ahead.max() / (window * waits), len(STORAGE_PRICES))
    stored = np.outer(ahead, np.tile(STORAGE_PRICES, len(waits)))
    grams = trips.least(per_second * model.step, stored, deadline) - room @ stored
    if math.isfinite(problem.outside_limit):
        grams -= per_second * problem.outside_limit
    return constant + float(grams.max())


class _Trips:
    """Trips through a network where a step on each link costs `driving` or `standing`, and its end `leaving`."""

    def __init__(self, model: TrafficModel, driving: Array, standing: Array, leaving: Array) -> None:
        self._model, self._leaving = model, leaving[:, None]
        self._driving, self._standing = driving[:, None], standing[:, None]
        movements, count = model.network.movements, len(standing)
        self._source, self._target = np.array([(m.source, m.target) for m in movements]).T
        self._has_bay = np.array([[m.bay > 0] for m in movements])
        self._by_link = csr_array(
            (np.ones(len(movements)), (self._source, range(len(movements)))), (count, len(movements))
        )
        table = np.array([lags(link, model.step) for link in model.network.links])
        self._lag, self._smoothing = table[:, 0].astype(int), table[:, 2:]

    def _onward(self, entering: Array) -> Array:
        """The cost of taking each movement. EXIT is the row of zeros at the end."""
        return np.asarray(self._leaving[self._source] + np.vstack([entering, 0 * entering[0]])[self._target])

    def expected(self) -> Array:
        """The cost of the rest of a trip from each link's entrance, in free flow and at the mean shares."""
        shares, ahead = self._model.demand.shares.mean(axis=0)[:, None], np.zeros_like(self._standing)
        for _ in range(LONGEST_ROUTE):
            ahead = self._driving * self._lag[:, None] + self._by_link @ (shares * self._onward(ahead))
        return ahead[:, 0]

    def least(self, outside_price: Array, stored: Array, deadline: float) -> Array:
        """The least cost of all the demand, for each column of prices, by dynamic programming back from the end."""
        model, demand, standing = self._model, self._model.demand, self._standing
        links, slots = np.arange(len(standing)), int(self._lag.max()) + 1
        moving = np.repeat(stored[None], slots, axis=0)
        head, bay, outside, grams = stored, stored[self._source], 0 * stored, 0 * outside_price
        for k in range(model.steps - 1, -1, -1):
            if time.monotonic() > deadline:
                return grams - math.inf
            row = min(int((k + 0.5) * model.step / demand.period), len(demand.shares) - 1)
            travel = np.minimum(self._lag, model.steps - k)
            entering = self._driving * travel[:, None] + moving[(k + self._lag) % slots, links]
            onward = self._onward(entering)
            bay = np.where(self._has_bay, np.minimum(onward, standing[self._source] + bay), onward)
            head = np.minimum(standing + head, self._by_link @ (demand.shares[row][:, None] * bay))
            later = self._driving + moving[(k + 1) % slots]
            moving[k % slots] = later + self._smoothing * (head - later)
            outside = np.minimum(entering, outside_price + outside)
            grams = grams + model.step * demand.inflow[row] @ outside
        return grams
