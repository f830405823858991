#!/usr/bin/env python3
"""Turn a day of 15-minute counts on a grid into a demand, and check the result against the counts.

    benchmark_counts.py [--side 10]

The counts are those of made-up trips, with 5% of noise on each. The time is also given as a ratio to that of reading
the demand that comes of them. GEH is of each turn's hourly volumes, with vehicles driving at the speed limit.
"""

from __future__ import annotations

import argparse
import resource
import subprocess
import tempfile
import time
import xml.etree.ElementTree as ET
from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np

from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.load import load_scenario

BLOCK, SPEED = 250, 13.89
STEPS = {"NB": (0, 1), "EB": (1, 0), "SB": (0, -1), "WB": (-1, 0)}
TURNS = {"L": -1, "T": 0, "R": 1}


def sheet(side: int) -> str:
    random, names, rows = np.random.default_rng(0), list(STEPS), []
    entries = [(n, 0, 0) for n in range(side)] + [(0, n, 1) for n in range(side)]
    entries += [(n, side - 1, 2) for n in range(side)] + [(side - 1, n, 3) for n in range(side)]
    for quarter in range(96):
        level = 0.08 + sum(np.exp(-(((quarter / 4 - peak) / 2.5) ** 2)) for peak in (8, 17))
        moving, counts = Counter({entry: random.poisson(120 * level) for entry in entries}), Counter()
        while moving := +moving:
            (x, y, heading), vehicles = moving.popitem()
            for (turn, change), share in zip(TURNS.items(), random.multinomial(vehicles, (0.1, 0.8, 0.1)), strict=True):
                counts[x, y, names[heading] + turn] += share
                dx, dy = STEPS[names[(heading + change) % 4]]
                if 0 <= x + dx < side and 0 <= y + dy < side:
                    moving[x + dx, y + dy, (heading + change) % 4] += share
        for x, y in product(range(side), repeat=2):
            cells = (round(counts[x, y, a + b] * random.normal(1, 0.05)) for a, b in product(names, TURNS))
            rows.append(f"{x}/{y},{quarter // 4}:{quarter % 4 * 15:02d},{','.join(map(str, cells))}")
    return "\n".join([",".join(["Signal", "Time", *(a + b for a, b in product(names, TURNS))]), *rows])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--side", type=int, default=10)
    side = parser.parse_args().side
    with tempfile.TemporaryDirectory() as name:
        folder, signals = Path(name), ",".join(f"{x}/{y}" for x, y in product(range(side), repeat=2))
        options = f"--grid --grid.number {side} --grid.length {BLOCK} --grid.attach-length {BLOCK} -L 2 -o g.net.xml"
        command = [sumo_binary("netgenerate"), *options.split(), "--alphanumerical-ids", "false", "--tls.set", signals]
        subprocess.run(command, cwd=folder, env=sumo_environment(), check=True, capture_output=True)
        (folder / "counts.csv").write_text(sheet(side))
        began = time.monotonic()
        scenario = load_scenario(folder / "g.net.xml", counts=folder / "counts.csv", folder=folder)
        made = time.monotonic()
        load_scenario(folder / "g.net.xml", routes=scenario.routes, folder=folder)
        read, memory = time.monotonic(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        root = ET.parse(scenario.routes[0])
    routes = {route.attrib["id"]: tuple(route.attrib["edges"].split()) for route in root.iter("route")}
    trips = [(routes[one.attrib["route"]], float(one.attrib["depart"])) for one in root.iter("vehicle")]
    fit = scenario.counts.fit((r, [start + (n + 1) * BLOCK / SPEED for n in range(len(r))]) for r, start in trips)
    junctions = np.array([len(route) - 1 for route, _ in trips])
    print(f"{side**2} junctions, {len(trips):,} vehicles: {made - began:.0f} s, {memory:.0f} MB")
    print(f"{(made - began) / (read - made):.1f} times as long as reading the demand; {fit}")
    print(f"a trip passes {junctions.mean():.1f} junctions, and {(junctions > 1).mean():.0%} pass several")


if __name__ == "__main__":
    main()
