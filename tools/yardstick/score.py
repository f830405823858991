#!/usr/bin/env python3
"""Score signal programs in plain SUMO, independently of sumo_lwre.

    score.py SCENARIO.sumocfg [--programs plan.add.xml] [--seeds 101,102] [--jitter 120] [--json]

delay       mean of timeLoss + departDelay over every vehicle due in the window,
            including those still driving, or still waiting to enter, at its end
CO2 NOx HC  grams per due vehicle; a vehicle kept outside emits nothing, so
            read these beside `waiting`
unsafe      signal changes that the scenario's own programs lack, that cut a yellow,
            an all-red or a minimum green short, that stretch a fixed phase, or that
            pass the cycle limit (pedestrians' crossing times are not checked)
--jitter S  puts off each departure by up to S seconds: a plan fitted to exact
            departure times loses its gain
"""

from __future__ import annotations

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ET
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from audit import faults
from scenario import active_programs, sumo_command

POLLUTANTS = ("CO2", "NOx", "HC")
SEEDS = "101,102,103,104"
RECORD_STATES = '<additional><timedEvent type="SaveTLSSwitchStates" dest="yardstick-states.xml"/></additional>'


def run_once(config: Path, programs: list[Path], seed: int, options: Sequence[str]) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        recorder, trips, stats = (scratch / f"yardstick-{n}.xml" for n in ("recorder", "trips", "stats"))
        recorder.write_text(RECORD_STATES)
        command = [
            *sumo_command(config, [*programs, recorder], seed, scratch),
            *("--tripinfo-output", str(trips), "--statistic-output", str(stats)),
            *("--tripinfo-output.write-unfinished", "--tripinfo-output.write-undeparted"),
            *("--device.emissions.probability", "1", "--human-readable-time", "false", *options),
        ]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode:
            sys.exit(f"sumo failed: {done.stderr.strip()[-400:]}")
        rows, summary = ET.parse(trips).findall("tripinfo"), ET.parse(stats)
        until = float(next(summary.iter("performance")).attrib["end"])
        unsafe = faults(active_programs(config), scratch / "yardstick-states.xml", until)
    for fault in unsafe[:2]:
        print(f"unsafe: {fault}", file=sys.stderr)
    result = {
        "delay": statistics.fmean(float(r.attrib["timeLoss"]) + float(r.attrib["departDelay"]) for r in rows),
        "stops": statistics.fmean(float(r.attrib["waitingCount"]) for r in rows),
    }
    for name in POLLUTANTS:
        milligrams = sum(float(e.attrib[f"{name}_abs"]) for r in rows for e in r.iter("emissions"))
        result[name] = milligrams / 1000 / len(rows)
    result["due"] = len(rows)
    for key, tag, attribute in (
        ("waiting", "vehicles", "waiting"),
        ("teleports", "teleports", "total"),
        ("collisions", "safety", "collisions"),
    ):
        result[key] = float(next(summary.iter(tag)).attrib[attribute])
    return result | {"unsafe": len(unsafe)}


def score(config: Path, programs: list[Path], seeds: str = SEEDS, jitter: float = 0) -> dict[str, float]:
    options = ["--random-depart-offset", str(jitter)] if jitter else []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = list(pool.map(lambda seed: run_once(config, programs, int(seed), options), seeds.split(",")))
    result = {key: statistics.fmean(run[key] for run in runs) for key in runs[0]}
    return result | {"delay_sd": statistics.pstdev(run["delay"] for run in runs)}


def line(result: dict[str, float]) -> str:
    return "  ".join(f"{key} {value:.4g}" for key, value in result.items())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("config", type=Path)
    parser.add_argument("--programs", type=Path, nargs="*", default=[])
    parser.add_argument("--seeds", default=SEEDS)
    parser.add_argument("--jitter", type=float, default=0)
    parser.add_argument("--json", action="store_true")
    args = parser.parse_args()
    result = score(args.config, args.programs, args.seeds, args.jitter)
    print(json.dumps(result) if args.json else line(result))


if __name__ == "__main__":
    main()
