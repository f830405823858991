"""Performance functions: how the cost around each signal depends on its offset, and on those of its neighbours.

They are fitted to forward runs of one plan at many offsets, so they hold platoons, spillback and yielding. As in
Gartner, Little and Gabbay's MITROP, two signals act on each other only through the difference of their offsets.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sumo_lwre.ltm.neighbours import Neighbourhood, timed_approaches
from sumo_lwre.ltm.vector import WIDTH
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.scoring.score import Scorer

POSITIONS = 24  # in a cycle, at which an offset may lie
HARMONICS = 3
NEIGHBOURS = 4  # of a signal, the most closely coupled
SMOOTHNESS = 0.01  # the ridge on a harmonic, for each sample
Pair = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Performance:
    """Of `plan` with each signal moved by one of the `positions`. Tables are [position, quantity].

    The quantities are the cost, and then the grams under each cap. `own` is by signal; `pairs` (s, t) are by the
    position of t less that of s, and are nil on average.
    """

    plan: Plan
    positions: Sequence[int]
    own: Mapping[int, Array]
    pairs: Mapping[Pair, Array]


def shifted(timing: Timing, position: float, begin: float) -> Timing:
    cycle = timing.blocks[0].cycle
    return replace(timing, start=begin - (begin - timing.start - round(position * cycle / POSITIONS)) % cycle)


class Sampler:
    """Fits performance functions for the signals that `start` times."""

    def __init__(self, scorer: Scorer, start: Plan, seed: int) -> None:
        self._scorer, self._random = scorer, np.random.default_rng(seed)
        model = scorer.problem.model
        self._signals = model.network.signals
        approaches = {s: own for s, own in timed_approaches(model).items() if self._signals[s].id in start.timings}
        self.timed = sorted(approaches)
        near = Neighbourhood(model, approaches)
        self._regions = np.eye(len(self.timed))[near.regions(self.timed)] if self.timed else np.zeros(0)
        self._neighbours = {s: sorted(own, key=own.__getitem__)[-NEIGHBOURS:] for s, own in near.coupling.items()}

    def fit(self, plan: Plan, reach: int, samples: int) -> Performance:
        """For moves of up to `reach` positions either way."""
        positions = sorted({n % POSITIONS for n in range(-reach, reach + 1)})
        drawn = self._random.uniform(-reach, reach, (samples, len(self.timed)))
        moves = dict(zip(self.timed, drawn.T, strict=True))
        measured = self._measure(plan, drawn)
        cycles = {s: round(plan.timings[self._signals[s].id].blocks[0].cycle, 3) for s in self.timed}
        waves = _harmonics(np.arange(POSITIONS, dtype=float))
        own, pairs = {}, dict[Pair, Array]()
        for n, s in enumerate(self.timed):
            in_step = [t for t in self._neighbours[s] if cycles[t] == cycles[s]]
            design = np.hstack([_harmonics(moves[s]), *(_harmonics(moves[t] - moves[s]) for t in in_step)])
            level, weights = _ridge(design, measured[:, n])
            alone, *together = np.split(weights, 1 + len(in_step))
            own[s] = level + waves @ alone
            for t, part in zip(in_step, together, strict=True):
                table = waves @ part if s < t else (waves @ part)[-np.arange(POSITIONS)]
                pairs[min(s, t), max(s, t)] = table + pairs.get((min(s, t), max(s, t)), 0.0)
        return Performance(plan, positions, own, pairs)

    def moved(self, plan: Plan, positions: Mapping[int, float]) -> Plan:
        begin, names = self._scorer.problem.model.begin, {s: self._signals[s].id for s in positions}
        timings = {names[s]: shifted(plan.timings[names[s]], position, begin) for s, position in positions.items()}
        return Plan({**plan.timings, **timings})

    def _measure(self, plan: Plan, drawn: Array) -> Array:
        """As [sample, signal, quantity], on the links nearest to each signal."""
        scorer = self._scorer
        schedules = [
            scorer.simulator.schedule(self.moved(plan, dict(zip(self.timed, row, strict=True)))) for row in drawn
        ]
        batches = []
        for first in range(0, len(schedules), WIDTH):
            batch = schedules[first : first + WIDTH]
            flows = scorer.simulator.run_schedules(batch, interval=scorer.interval)
            grams = (scorer.grams(flows, cap.pollutant, cap.edges) for cap in scorer.problem.caps)
            by_link = [scorer.score_flows(flows, batch).by_link, *grams]
            batches.append(np.stack([part @ self._regions for part in by_link], axis=-1))
        return np.concatenate(batches)


def _harmonics(positions: Array) -> Array:
    angles = 2 * np.pi / POSITIONS * np.outer(positions, np.arange(1, HARMONICS + 1))
    return np.hstack([np.cos(angles), np.sin(angles)])


def _ridge(design: Array, observed: Array) -> tuple[Array, Array]:
    """The level, and the weights of the columns."""
    middle, mean = design.mean(axis=0), observed.mean(axis=0)
    centred = design - middle
    gram = centred.T @ centred + SMOOTHNESS * len(design) * np.eye(design.shape[1])
    weights = np.linalg.solve(gram, centred.T @ (observed - mean))
    return mean - middle @ weights, weights
