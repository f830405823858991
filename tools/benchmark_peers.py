#!/usr/bin/env python3
"""Score sumo_lwre beside SUMO's own signal tools, in plain SUMO, on any scenarios.

    benchmark_peers.py a.sumocfg b.sumocfg --time-limit 120
    benchmark_peers.py a.sumocfg --plan lwre-out --only shipped,actuated,sumo_lwre --jitter 120

The peers and the measures are those of yardstick/peers.py and yardstick/score.py.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent / "yardstick"))

from peers import peer_programs
from score import SEEDS, score

from sumo_lwre.cli.console import print_table, say, warn

US = "sumo_lwre"
NAMES = (*peer_programs(Path(), Path()), US)
COLUMNS = {  # heading and format
    "delay": ("Delay (s)", ".1f"),
    "delay_sd": ("sd", ".1f"),
    "delay_share": ("Of shipped", ".2f"),
    "stops": ("Stops", ".2f"),
    "CO2": ("CO2 (g)", ".0f"),
    "NOx": ("NOx (g)", ".3f"),
    "waiting": ("Waiting", ".1f"),
    "teleports": ("Teleports", ".1f"),
    "unsafe": ("Unsafe", "g"),
    "seconds": ("Made in (s)", ".0f"),
}


def optimize(config: Path, folder: Path, time_limit: float | None) -> list[Path]:
    command = [sys.executable, "-m", "sumo_lwre", "optimize", str(config), "-o", str(folder)]
    limit = [] if time_limit is None else ["--time-limit", str(time_limit)]
    subprocess.run([*command, *limit], check=True, capture_output=True, text=True)
    return [folder / "plan.add.xml"]


def measure(config: Path, plan: Path | None, kept: Path | None, args: argparse.Namespace) -> Iterator[tuple[str, Any]]:
    """Each method's scores, or why it has none."""
    with tempfile.TemporaryDirectory() as scratch:
        makers = peer_programs(config, Path(scratch))
        makers[US] = lambda: [plan] if plan else optimize(config, kept or Path(scratch, "plan"), args.time_limit)
        shipped = None
        for name in (name for name in NAMES if name in args.only):
            warn(f"{config.name}: {name}", style="")
            try:
                started = time.monotonic()
                programs = makers[name]()
                seconds = {} if name == US and plan else {"seconds": time.monotonic() - started}
                result = score(config, programs, args.seeds, args.jitter) | seconds
            except subprocess.CalledProcessError as error:
                yield name, {"failed": (error.stderr.strip() or str(error)).splitlines()[-1]}
            except SystemExit as error:  # how the yardstick reports that SUMO failed
                yield name, {"failed": str(error)}
            else:
                shipped = result["delay"] if name == "shipped" else shipped
                yield name, result | ({"delay_share": result["delay"] / shipped} if shipped else {})


def show(config: Path, results: dict[str, Any], args: argparse.Namespace) -> None:
    rows = [
        [name, *(format(result[key], form) if key in result else "-" for key, (_, form) in COLUMNS.items())]
        for name, result in results.items()
    ]
    title = f"{config.name}, per vehicle, seeds {args.seeds}" + (f", jitter {args.jitter:g} s" if args.jitter else "")
    print_table(["Method", *(heading for heading, _ in COLUMNS.values())], rows, title=title)
    for name, result in results.items():
        if "failed" in result:
            say(f"{name} failed: {result['failed']}")
    say()


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("configs", type=Path, nargs="+", metavar="SUMOCFG")
    parser.add_argument("--plan", type=Path, action="append", metavar="DIR", help="a finished result, one per scenario")
    parser.add_argument("--time-limit", type=float, metavar="S", help="for each optimize")
    parser.add_argument("-o", "--output", type=Path, metavar="DIR", help="keep each result in DIR/<scenario>")
    parser.add_argument("--only", type=lambda text: text.split(","), default=NAMES, help=f"of {','.join(NAMES)}")
    parser.add_argument("--seeds", default=SEEDS, help="SUMO's seeds (default: %(default)s)")
    parser.add_argument("--jitter", type=float, default=0, metavar="S", help="put off each departure by up to S")
    parser.add_argument("--json", action="store_true")
    args = parser.parse_args()
    args.plan = [path / "plan.add.xml" if path.is_dir() else path for path in args.plan or ()]
    if unknown := set(args.only) - set(NAMES):
        parser.error(f"--only: no method is called {', '.join(sorted(unknown))}")
    if args.plan and len(args.plan) != len(args.configs):
        parser.error("give --plan once for each scenario, in their order")
    if missing := [str(path) for path in (*args.configs, *args.plan) if not path.is_file()]:
        parser.error(f"no such file: {', '.join(missing)}")
    return args


def main() -> int:
    args, results = arguments(), {}
    stems = [config.stem for config in args.configs]
    for n, config in enumerate(args.configs):
        name = config.stem if stems.count(config.stem) == 1 else f"{config.stem}-{n + 1}"
        kept = args.output / name if args.output else None
        results[name] = dict(measure(config, args.plan[n] if args.plan else None, kept, args))
        if not args.json:
            show(config, results[name], args)
    if args.json:
        print(json.dumps(results, indent=2))
    return int(any("failed" in methods.get(US, {}) for methods in results.values()))


if __name__ == "__main__":
    sys.exit(main())
