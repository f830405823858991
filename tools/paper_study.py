#!/usr/bin/env python3
"""Repeat the numerical study of Han, Liu, Gayah, Friesz and Yao (2015).

Writes results.json and the figures: AER against occupancy, emissions per link, and Moskowitz surfaces with
trajectories. It takes a few minutes.
"""

from __future__ import annotations

import argparse
import json
import multiprocessing
import sys
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from paper import figures, network
from paper.cases import Case, Effort, study

from sumo_lwre.emissions.link_samples import sample_link
from sumo_lwre.emissions.uncertainty import covered, fit_relation
from sumo_lwre.emissions.worst_case import rates

LENGTHS = (200.0, 400.0, 800.0)
RUNS = 470  # of 90 samples each: as many points as the paper has
SHOWN_LINKS = ("2", "5")


def regression(folder: Path, runs: int) -> dict[str, dict[str, Any]]:
    """Section 3 for each length of link, and the affine set calibrated on its samples."""
    samples, fits = {}, {}
    for length in LENGTHS:
        link = network.link("sample", length)
        (n, rate), fresh = sample_link(link, runs=runs), sample_link(link, runs=runs // 4 + 1, seed=1)
        relation = fit_relation("affine", n, rate)
        (piece,) = relation.pieces
        samples[length] = n, rate, relation
        fits[f"{length:g}"] = {
            "slope": piece.nominal[1],
            "intercept": piece.nominal[0],
            "r2": float(1 - np.var(rate - rates(relation, n)) / np.var(rate)),
            "samples": n.size,
            "set": {"lower": piece.lower, "upper": piece.upper, "sigma": relation.sigma[0]},
            "coverage_of_fresh_samples": covered(relation, *fresh),
        }
        if length == network.LENGTH:
            fits[f"{length:g}"]["coverage_of_paper_set"] = covered(network.RELATION, n, rate)
    figures.scatter(folder / "aer-against-occupancy.png", samples)
    return fits


def write(folder: Path, results: Mapping[str, Mapping[str, Case]], fits: Mapping[str, dict[str, Any]]) -> None:
    figures.emissions(folder / "emissions.png", results)
    for name, cases in results.items():
        for link in SHOWN_LINKS:
            figures.moskowitz(folder / f"moskowitz-{name}-link{link}.png", name, link, cases)
    document = {name: {kind: case.figures for kind, case in cases.items()} for name, cases in results.items()}
    regressions = {"regression": fits[f"{network.LENGTH:g}"], "regression_by_length": fits}
    (folder / "results.json").write_text(json.dumps(document | regressions, indent=1) + "\n", encoding="utf-8")


def show(results: Mapping[str, Mapping[str, Case]], fits: Mapping[str, dict[str, Any]]) -> None:
    for length, fit in fits.items():
        print(f"{length} m: AER = {fit['slope']:.2f} N + {fit['intercept']:.1f} g/h, R2 {fit['r2']:.3f}")
    for name, cases in results.items():
        base, capped = cases["base"].figures, cases["capped"].figures
        bound = "no bound in time" if base["bound"] is None else f"bound {base['bound']:.4f}"
        print(f"\nScenario {name}: base {base['objective']:.4f} ({bound}), capped {capped['objective']:.4f}")
        print(f"Throughput cost {capped['throughput_cost']:.2%}, with the caps relaxed by {capped['relaxation']:.2%}")
        rows = {
            "Link": dict(zip(network.CAPPED, map(float, network.CAPPED), strict=True)),
            "Cap (g)": capped["caps"],
            "Worst case, base (g)": base["worst_case"],
            "Worst case, capped (g)": capped["worst_case"],
            "Modal HC, base (g)": base["emissions"],
            "Modal HC, capped (g)": capped["emissions"],
            "Modal HC over cap (%)": {link: 100 * share for link, share in capped["violations"].items()},
            "Stops per vehicle, base": base["stops_per_vehicle"],
            "Stops per vehicle, capped": capped["stops_per_vehicle"],
        }
        for title, row in rows.items():
            digits = 0 if title == "Link" else 2 if "Stops" in title else 1
            print(f"{title:<26}" + "".join(f"{number:9.{digits}f}" for number in row.values()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("-o", "--output", type=Path, required=True, help="folder for results.json and the figures")
    folder = parser.parse_args().output
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        parser.error(f"cannot make {folder}: {error.strerror}")
    print("Solving the three scenarios side by side; this takes a few minutes.", file=sys.stderr)
    with ProcessPoolExecutor(len(network.SCENARIOS), multiprocessing.get_context("spawn")) as pool:
        running = {name: pool.submit(study, name, Effort()) for name in network.SCENARIOS}
        fits = regression(folder, RUNS)
        results = {name: future.result() for name, future in running.items()}
    write(folder, results, fits)
    show(results, fits)
    print(f"\nWrote results.json and the figures to {folder}")


if __name__ == "__main__":
    main()
