"""The study, with little effort, and the paper's network for SUMO."""

import importlib
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
TURNS = {1: {5: 0.5, 7: 0.5}, 3: {5: 0.4, 7: 0.6}, 2: {6: 0.3, 8: 0.7}, 5: {6: 0.5, 8: 0.5}, 4: {9: 1}, 6: {9: 1}}


def papers_model(inflows, green):
    """The paper's equations on cumulative counts, without the package: the objective, and occupancy[step, link]."""
    turns, most = TURNS | {10: {3: 0.53, 4: 0.47}}, 40 / 3
    shown = {1: green["1"], 2: green["2"], 4: green["4"]}
    shown |= {other: 1 - np.array(shown[link]) for link, other in ((1, 3), (2, 5), (4, 6))}
    up, down = np.zeros((2, 100, 11))
    for k in range(10, 100):
        supply = np.minimum(most, down[k - 9] + 160 - up[k - 1])
        up[k], down[k] = up[k - 1], down[k - 1]
        for link in range(1, 11):
            flow = min(
                most, up[k - 3, link] - down[k - 1, link], *(supply[j] / a for j, a in turns.get(link, {}).items())
            )
            flow *= shown[link][k - 10] if link in shown else 1
            down[k, link] += flow
            for target, share in turns.get(link, {}).items():
                up[k, target] += share * flow
        for link, rates in inflows.items():
            up[k, int(link)] = min(10 * sum(rates[: k - 9]), up[k - 1, int(link)] + supply[int(link)])
    exits = np.diff(down[9:, 7:10].sum(axis=1)) / 10
    return exits @ (1 / (2 + np.arange(90))), (up - down)[10:]


def test_the_results_are_those_of_the_papers_equations(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools")
    tool = importlib.import_module("paper_study")
    monkeypatch.setattr(tool, "SHOWN_LINKS", ("5",))
    effort = tool.Effort(60, 10, 20, 1, base_seconds=0, capped_seconds=0)
    results, fits = {"III": tool.study("III", effort)}, tool.regression(tmp_path, 4)
    tool.write(tmp_path, results, fits)
    tool.show(results, fits)

    document = json.loads((tmp_path / "results.json").read_text())
    for case in document["III"].values():
        objective, occupancy = papers_model(tool.network.inflows("III"), case["green"])
        assert case["objective"] == pytest.approx(objective, rel=1e-5)
        # The budget of 55 a step puts 66 on the fullest steps and 53.3 on the rest.
        slopes = 53.3 + np.clip(90 * 1.7 - 12.7 * np.arange(90), 0, 12.7)
        worst = (90 * 400 + slopes @ -np.sort(-occupancy, axis=0)) * 10 / 3600
        assert list(case["worst_case"].values()) == pytest.approx(worst[1:7], rel=1e-5)
    capped = document["III"]["capped"]
    assert all(capped["worst_case"][link] <= cap for link, cap in capped["caps"].items())
    assert capped["outside_s"] <= document["III"]["base"]["outside_s"] + 1e-3
    assert document["regression"]["slope"] == pytest.approx(52.31, rel=0.1)
    assert len(list(tmp_path.glob("*.png"))) == 3


def test_the_sumo_scenario_is_what_the_tool_builds(tmp_path):
    subprocess.run([sys.executable, ROOT / "tools" / "build_paper_network.py", "-o", "built"], cwd=tmp_path, check=True)
    built = list(tmp_path.glob("built/*"))
    assert len(built) == 7
    for path in built:
        assert path.read_text() == (ROOT / "networks" / "paper" / path.name).read_text(), path.name
