"""The link transmission model against SUMO, edge by edge."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sumo_lwre.emissions.fit_samples import HOUR, interval_lengths
from sumo_lwre.emissions.worst_case import nominal
from sumo_lwre.ltm.booking import Booking
from sumo_lwre.ltm.overflow import Overflow
from sumo_lwre.ltm.replay import as_shown
from sumo_lwre.ltm.simulator import Simulator
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.calibration import Calibration
from sumo_lwre.model.counts import GOOD_GEH, geh
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.scoring.edges import EdgeMeter
from sumo_lwre.scoring.score import coarse
from sumo_lwre.scoring.tuning import OVERFLOW

GOOD_SHARE = 0.85  # of counts under GOOD_GEH, by the usual rule for traffic models


@dataclass(frozen=True, eq=False)
class Pair:
    """One quantity by edge: the model's value, and the mean of SUMO's runs."""

    model: Array
    sumo: Array

    @property
    def error(self) -> float | None:
        """The edges' absolute errors together, as a share of SUMO's total."""
        total = float(self.sumo.sum())
        return float(np.abs(self.model - self.sumo).sum()) / total if total > 0 else None

    @property
    def bias(self) -> float | None:
        total = float(self.sumo.sum())
        return float(self.model.sum()) / total - 1 if total > 0 else None


@dataclass(frozen=True, eq=False)
class Agreement:
    """On the `edges` that carry traffic: counts in veh/h, mean occupancy in vehicles, and grams by pollutant."""

    edges: tuple[str, ...]
    counts: Pair
    occupancy: Pair
    emissions: Mapping[str, Pair]

    @property
    def geh(self) -> Array:
        return geh(self.counts.model, self.counts.sumo)

    @property
    def geh_share(self) -> float | None:
        return float(np.mean(self.geh < GOOD_GEH)) if self.edges else None


def agreement(model: TrafficModel, plan: Plan, runs: Sequence[Recording], calibration: Calibration) -> Agreement:
    """The model, not tuned, against SUMO's `runs` of the same plan.

    Signals that respond to traffic have the greens that they showed in the first run.
    """
    every, (model, plan) = runs[0].edges, as_shown(model, plan, runs[0].shown)
    flows = Simulator(model).run([plan], interval=calibration.interval)
    links: dict[str, list[int]] = {edge: [] for edge in every}
    for i, link in enumerate(model.network.links):
        links[link.edge].append(i)
    overflow = OVERFLOW * Overflow(model).delay(coarse(flows)).astype(float)
    traffic = EdgeMeter(Booking(model), list(links.values())).read(flows, calibration.interval, overflow)
    occupancy, left = traffic.occupancy[:, 0], traffic.left[:, 0]
    # Without an end, runs differ in length; one length for all keeps equal totals equal.
    seconds = max(runs[0].end - runs[0].begin, 1.0)
    counted = np.mean([run.left.sum(axis=0) for run in runs], axis=0)
    present = np.mean([interval_lengths(run) @ run.occupancy for run in runs], axis=0)
    used = np.flatnonzero((counted >= 1) | (left >= 1) | (present >= seconds))
    emissions = {}
    for pollutant, relations in calibration.relations.items():
        grams = [traffic.grams(e, relations[every[e]], nominal)[0] for e in used.tolist()]
        measured = np.mean([run.edge_emissions_g[pollutant].sum(axis=0) for run in runs], axis=0)
        emissions[pollutant] = Pair(np.array(grams, dtype=float), measured[used])
    return Agreement(
        edges=tuple(every[e] for e in used),
        counts=Pair(left[used] * HOUR / seconds, counted[used] * HOUR / seconds),
        occupancy=Pair(occupancy[used] @ flows.seconds / seconds, present[used] / seconds),
        emissions=emissions,
    )
