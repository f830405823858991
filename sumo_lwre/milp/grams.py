"""Caps, equity bounds and emission objectives, over the robust counterparts of single edges."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import permutations

import numpy as np

from sumo_lwre.emissions.worst_case import highest, lowest
from sumo_lwre.ltm.flows import Flows
from sumo_lwre.milp.builder import Expr, Milp, total
from sumo_lwre.model.problem import Problem
from sumo_lwre.scoring.score import Scorer

Grams = Callable[[str, str], Expr]
"""The emission of a pollutant on an edge."""


@dataclass(frozen=True)
class Emissions:
    """The worst case, `high`, and the best case, `low`, of each edge that carries traffic; and a pollutant's grams in
    all `junctions`.
    """

    problem: Problem
    high: Grams
    low: Grams
    junctions: Callable[[str], Expr]

    def on(self, pollutant: str, edges: tuple[str, ...]) -> Expr:
        on_edges = total(self.high(pollutant, edge) for edge in self.problem.edges(edges))
        return on_edges if edges else on_edges + self.junctions(pollutant)

    def differences(self, pollutant: str, edges: tuple[str, ...]) -> list[Expr]:
        """The highest emission of one edge less the lowest of another, for each ordered pair."""
        used = self.problem.edges(edges)
        pairs = [self.high(pollutant, i) - self.low(pollutant, j) for i, j in permutations(used, 2)]
        return pairs + [self.high(pollutant, edge) for edge in used if len(used) < len(edges)]

    def overruns(self) -> list[Expr]:
        """How far each cap and each equity bound is exceeded, as a share of its limit, or of 1 mg if that is more."""
        caps = [(self.on(cap.pollutant, cap.edges), cap.limit) for cap in self.problem.caps]
        gaps = [(gap, b.limit) for b in self.problem.equity for gap in self.differences(b.pollutant, b.edges)]
        return [(grams - limit) * (1 / max(limit, 1e-3)) for grams, limit in caps + gaps]

    def objective(self, milp: Milp) -> Expr:
        """The grams that a pollutant's objective counts, or for equity the epigraph of the largest difference."""
        objective = self.problem.objective
        if objective.name != "equity":
            return self.on(objective.emitted, objective.edges)
        differences = self.differences(objective.pollutant, objective.edges)
        widest = milp.variable("widest", low=-math.inf) if differences else 0.0
        for difference in differences:
            milp.require("widest", widest >= difference)
        return widest


def forward_emissions(scorer: Scorer, flows: Flows, plan: int = 0) -> Emissions:
    """The emissions of one plan of a forward run, as numbers."""
    problem, network = scorer.problem, scorer.problem.model.network

    def case(which: Callable[..., np.ndarray]) -> Grams:
        return lambda pollutant, edge: float(tables(pollutant, which)[first_link[edge]])

    def tables(pollutant: str, which: Callable[..., np.ndarray]) -> np.ndarray:
        if (pollutant, which) not in known:
            known[pollutant, which] = scorer.grams(flows, pollutant, watched_edges(problem, pollutant), which)[plan]
        return known[pollutant, which]

    def junctions(pollutant: str) -> float:
        return float(scorer.junction_grams(flows, pollutant)[plan].sum())

    known: dict[tuple[str, object], np.ndarray] = {}
    first_link = {link.edge: i for i, link in reversed(list(enumerate(network.links)))}
    return Emissions(problem, case(highest), case(lowest), cache(junctions))


def watched_edges(problem: Problem, pollutant: str) -> tuple[str, ...]:
    """The edges on which some goal counts this pollutant."""
    places = [cap.edges for cap in problem.caps if cap.pollutant == pollutant]
    places += [bound.edges for bound in problem.equity if bound.pollutant == pollutant]
    if problem.objective.emitted == pollutant:
        places.append(problem.objective.edges)
    return tuple(dict.fromkeys(edge for edges in places for edge in problem.edges(edges)))
