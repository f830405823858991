#!/usr/bin/env python3
"""How the time and memory of converting and scoring grow with the network and with the window.

Each case is a grid of signals with random routes, the same number per signal and hour, in a fresh process.
Converting reads SUMO's files and builds the model; the SUMO run that would supply the routes is left out.
Scoring is one batch of plans over the whole window. Times are CPU seconds, and memory is the growth of the peak.
The last columns divide by signal-hours and compare with the middle size's shortest window: 1 is linear growth.
"""

from __future__ import annotations

import argparse
import json
import math
import multiprocessing
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import sumolib

from sumo_lwre.cli.console import print_table, warn
from sumo_lwre.convert.build import build_model
from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.ltm.vector import WIDTH
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.problem import Friction, Problem
from sumo_lwre.model.recording import Journey, Recording
from sumo_lwre.scoring.score import Scorer

TRIPS_PER_SIGNAL_HOUR = 30
EDGES_PER_TRIP = 8
MEASURES = ("convert_s", "score_s", "peak_mb")


def write_grid(signals: int, folder: Path) -> Path:
    """The squarest grid with this many signals."""
    rows = max(n for n in range(1, math.isqrt(signals) + 1) if signals % n == 0)
    columns, net = signals // rows, folder / f"{signals}.net.xml"
    options = f"--grid --grid.x-number {columns} --grid.y-number {rows} --grid.length 200 --grid.attach-length 200"
    command = [sumo_binary("netgenerate"), *options.split(), "--no-turnarounds", "-o", net]
    subprocess.run(command, check=True, capture_output=True, env=sumo_environment())
    inner = [node.getID() for node in sumolib.net.readNet(str(net)).getNodes() if len(node.getIncoming()) > 1]
    subprocess.run([*command, "--tls.set", ",".join(inner)], check=True, capture_output=True, env=sumo_environment())
    return net


def write_routes(net: Path, signals: int, hours: float) -> Path:
    following = defaultdict(list)
    for connection in sumolib.xml.parse_fast(str(net), "connection", ["from", "to", "dir"]):
        if not connection.attr_from.startswith(":"):
            following[connection.attr_from] += [connection.to] * (4 if connection.dir == "s" else 1)
    draw, starts = random.Random(1), sorted(following)
    count, path = round(TRIPS_PER_SIGNAL_HOUR * signals * hours), net.with_name("routes.rou.xml")
    with path.open("w", encoding="utf-8") as stream:
        stream.write("<routes>\n")
        for n in range(count):
            edges = [draw.choice(starts)]
            while len(edges) < EDGES_PER_TRIP and following[edges[-1]]:
                edges.append(draw.choice(following[edges[-1]]))
            depart = n * hours * 3600 / count
            stream.write(f'<vehicle id="{n}" depart="{depart:.2f}">\n<route edges="{" ".join(edges)}"/></vehicle>\n')
        stream.write("</routes>\n")
    return path


def recording_of(routes: Path, end: float) -> Recording:
    """The journeys alone, which is all that converting reads of a run."""
    rows = sumolib.xml.parse_fast_nested(str(routes), "vehicle", ["depart"], "route", ["edges"])
    journeys = tuple(
        Journey(float(vehicle.depart), "DEFAULT_VEHTYPE", tuple(map(sys.intern, route.edges.split())))
        for vehicle, route in rows
    )
    arrays = dict.fromkeys(("occupancy", "distance", "left", "time_loss", "entry_delay"), np.zeros(0))
    counts = dict.fromkeys(("seed", "begin", "delay", "stops", "waiting", "teleports"), 0)
    rest = {"emissions_g": {}, "edge_emissions_g": {}, "edges": (), "interval": end}
    return Recording(end=end, due=len(journeys), journeys=journeys, **arrays, **counts, **rest)


def peak_mb() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage carries over the peak of the process that started this one
        return next(int(line.split()[1]) for line in status.read_text().splitlines() if line.startswith("VmHWM")) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def convert_and_score(net: Path, routes: Path, hours: float) -> dict[str, float]:
    before, recording = peak_mb(), recording_of(routes, hours * 3600)
    started = time.process_time()
    scenario = load_scenario(net, routes=[routes], end=recording.end, folder=net.parent)
    model = build_model(scenario, recording)
    converted = time.process_time()

    draw, links = random.Random(1), len(model.network.links)
    plans = [
        Plan({s.id: Timing.periodic([p.duration for p in s.phases], draw.randrange(90), 0) for s in scenario.signals})
        for _ in range(WIDTH)
    ]
    scores = Scorer(Problem(model, friction=Friction(np.ones(links), np.ones(links)))).scores(plans)
    if not np.all(scores.cost > 0):
        raise RuntimeError("the model gave no delay, so nothing was measured")
    sizes = {"signals": len(scenario.signals), "hours": hours, "vehicles": recording.due, "links": links}
    scored = time.process_time()
    return sizes | {"convert_s": converted - started, "score_s": scored - converted, "peak_mb": peak_mb() - before}


def measure(warm_up: tuple[Path, Path, float], case: tuple[Path, Path, float]) -> dict[str, float]:
    convert_and_score(*warm_up)  # loads the compiled kernel
    return convert_and_score(*case)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--signals", type=int, nargs="+", default=[10, 100, 1000])
    parser.add_argument("--hours", type=float, nargs="+", default=[1, 10])
    parser.add_argument("--json", action="store_true")
    args = parser.parse_args()
    results = []
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        tiny = write_grid(2, Path(first))
        warm_up = (tiny, write_routes(tiny, 2, 0.1), 0.1)
        for signals in sorted(args.signals):
            net = write_grid(signals, Path(second))
            for hours in sorted(args.hours):
                warn(f"{signals} signals, {hours:g} h", style="")
                case = (net, write_routes(net, signals, hours), hours)
                with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
                    results.append(fresh.submit(measure, warm_up, case).result())

    base = results[len(args.signals) // 2 * len(args.hours)]
    for row in results:
        size = row["signals"] * row["hours"] / (base["signals"] * base["hours"])
        row["growth"] = {name: row[name] / base[name] / size if base[name] else None for name in MEASURES}
    if args.json:
        print(json.dumps(results, indent=2))
        return
    header = ["Signals", "Hours", "Vehicles", "Links", "Convert (s)", f"Score {WIDTH} plans (s)", "Peak (MB)"]
    forms = {"signals": ",", "hours": "g", "vehicles": ",", "links": ",", "convert_s": ".2f", "score_s": ".2f"}
    rows = [
        [format(row[name], form) for name, form in (forms | {"peak_mb": ",.0f"}).items()]
        + ["-" if ratio is None else f"{ratio:.2f}" for ratio in row["growth"].values()]
        for row in results
    ]
    print_table([*header, "Convert, ratio", "Score, ratio", "Peak, ratio"], rows, text_columns=())


if __name__ == "__main__":
    main()
