"""The paper's test network, demand, uncertainty set and published figures.

The paper's figure of the network is missing from its source. The layout is inferred from its turning ratios, its
text and its table of emissions per link.
"""

from __future__ import annotations

import csv
from pathlib import Path

import numpy as np

from sumo_lwre.model.goals import Objective
from sumo_lwre.model.network import EXIT, UNSIGNALLED, Demand, Link, Movement, Network, TrafficModel
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.relation import Piece, Relation
from sumo_lwre.model.signals import Phase, Signal

FOLDER = Path(__file__).resolve().parents[2] / "networks" / "paper"
SCENARIOS = ("I", "II", "III")
STEP, STEPS = 10.0, 90
LENGTH, SPEED, WAVE_SPEED, JAM_DENSITY, CAPACITY = 400.0, 40 / 3, 40 / 9, 0.4, 4 / 3

LINKS = tuple(str(number) for number in range(1, 11))
ENTRIES, CAPPED = ("1", "2", "10"), LINKS[:6]
SIGNALS = {"A": ("1", "3"), "B": ("2", "5"), "C": ("4", "6")}
TURNS = {
    "1": {"5": 0.5, "7": 0.5},
    "2": {"6": 0.3, "8": 0.7},
    "3": {"5": 0.4, "7": 0.6},
    "4": {"9": 1.0},
    "5": {"6": 0.5, "8": 0.5},
    "6": {"9": 1.0},
    "10": {"3": 0.53, "4": 0.47},
}
RELATION = Relation("affine", (Piece(nominal=(318.63, 52.31), lower=(0.0, 53.3), upper=(400.0, 66.0)),), (1.2,))

# Grams on links 1 to 6.
PAPER_BASE = {
    "I": (390.5, 309.1, 208.6, 158.7, 343.4, 210.2),
    "II": (558.0, 400.4, 263.5, 214.3, 514.8, 252.9),
    "III": (1359.2, 430.6, 560.1, 269.1, 553.0, 252.7),
}
PAPER_CAPS = {
    "I": (390, 310, 210, 160, 310, 240),
    "II": (600, 380, 300, 210, 490, 250),
    "III": (1100, 440, 750, 300, 600, 300),
}


def link(name: str, length: float = LENGTH) -> Link:
    return Link(name, name, length, length / SPEED, length / WAVE_SPEED, CAPACITY, JAM_DENSITY * length, lanes=3)


def signal(name: str) -> Signal:
    """Two stages with no clearance between them, and no limit but the step and the horizon."""
    horizon = STEP * STEPS
    phases = tuple(Phase(state, 2 * STEP, STEP, horizon) for state in ("Gr", "rG"))
    return Signal(name, phases, cycle_limit=2 * horizon)


def inflows(name: str) -> dict[str, list[float]]:
    """Veh/s in each step, by entry link."""
    with (FOLDER / "demand.csv").open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["scenario"] == name]
    return {entry: [float(row[f"link{entry}"]) for row in rows] for entry in ENTRIES}


def problem(name: str) -> Problem:
    """The base case of scenario I, II or III: the most throughput."""
    heads = {link: (s, index) for s, links in enumerate(SIGNALS.values()) for index, link in enumerate(links)}
    movements, shares = [], []
    for i, source in enumerate(LINKS):
        for target, share in TURNS.get(source, {"": 1.0}).items():
            number = LINKS.index(target) if target else EXIT
            movements.append(Movement(i, number, CAPACITY, *heads.get(source, (UNSIGNALLED, 0))))
            shares.append(share)
    network = Network(tuple(map(link, LINKS)), tuple(movements), tuple(map(signal, SIGNALS)))
    rates = inflows(name)
    inflow = np.array([rates.get(source, [0.0] * STEPS) for source in LINKS]).T
    model = TrafficModel(network, Demand(STEP, inflow, np.tile(shares, (STEPS, 1))), 0.0, STEP * STEPS, STEP)
    return Problem(model, Objective("throughput"), relations={"HC": dict.fromkeys(LINKS, RELATION)}, interval=STEP)
