#!/usr/bin/env python3
"""Hold a SUMO scenario against the Synchro file (UTDF) that it was made from, independently of sumo_lwre.

    utdf.py UTDF.csv SCENARIO.sumocfg [--programs plan.add.xml] [--json]

The network's junctions must have the file's INTIDs as their ids; bends may be left out. Each figure is a share, and its
misses go to stderr. Channelised turns that bypass their junction are not judged, nor are links that never end a green.

lanes     of the signals' movements with traffic: those that exist, with at least the file's lanes
volumes   of those movements: GEH under 5, as driven in the run's last hour, or its last two thirds if shorter
timings   of the protected movements at pretimed signals, and of the reference phases at coordinated ones:
          those whose green ends at the file's Yield, in nine cycles of ten
yellows   of the protected movements: those whose yellow is the file's, to within a second
sums      of the file's own timing plans: those whose Start, End, Yield, Local rows and Offset agree
"""

from __future__ import annotations

import argparse
import csv
import json
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ET
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise
from math import sqrt
from pathlib import Path
from typing import Any

import sumolib
from groups import yellows
from links import History
from scenario import files, sumo_command

Records = dict[str, dict[str, dict[str, str]]]  # by INTID, record and column
PRETIMED, COORDINATED, BEND = "0", "3", "2"
SETTLING = 400.0  # seconds in which controllers find their step
SLACK = 1.6  # seconds, for rounding to whole steps
RECORDER = '<additional><timedEvent type="SaveTLSSwitchStates" dest="utdf-states.xml"/></additional>'


def read(path: Path) -> dict[str, Records]:
    sections: dict[str, Records] = defaultdict(lambda: defaultdict(dict))
    section, header = "", []
    for row in csv.reader(path.read_text(encoding="latin-1").splitlines()):
        cells = [cell.strip().lstrip("*") for cell in row] or [""]
        if cells[0].startswith("["):
            section, header = cells[0].strip("[]"), []
        elif cells[0] in ("RECORDNAME", "INTID"):
            header = cells
        elif header and cells[0]:
            record, node = ("Node", cells[0]) if section == "Nodes" else cells[:2]
            sections[section][node][record] = {key: cell for key, cell in zip(header, cells, strict=False) if cell}
    return sections


def apart(one: float, other: float, cycle: float) -> float:
    return abs((one - other + cycle / 2) % cycle - cycle / 2)


def reference_phases(plan: dict[str, dict[str, str]]) -> set[str]:
    code = int(plan["Reference Phase"]["DATA"])
    return {f"D{number}" for number in divmod(code, 100) if number}


def sums_agree(plan: dict[str, dict[str, str]], phases: dict[str, dict[str, str]]) -> bool:
    cycle, offset = (float(plan[key]["DATA"]) for key in ("Cycle Length", "Offset"))
    used = [name for name in phases["Start"] if name[0] == "D" and name in phases["MaxGreen"]]
    rings: dict[str, float] = Counter()
    for name in used:
        row = {key: float(cells.get(name, 0)) for key, cells in phases.items()}
        split = (row["End"] - row["Start"]) % cycle or cycle
        rings[phases["BRP"][name][:2]] += split
        agreeing = [
            (row["Yield"], row["End"] - row["Yellow"] - row["AllRed"]),
            (row["LocalStart"], row["Start"] - offset),
            (row["LocalYield"], row["Yield"] - offset),
        ]
        if row["MaxGreen"] + row["Yellow"] + row["AllRed"] > split + 0.25:
            return False
        if any(apart(one, other, cycle) > 0.25 for one, other in agreeing):
            return False
    barriers = [max(splits for key, splits in rings.items() if key[0] == side) for side in {key[0] for key in rings}]
    return not used or abs(sum(barriers) - cycle) <= 0.35


def is_bend(nodes: Records, node: str) -> bool:
    return node in nodes and nodes[node]["Node"]["TYPE"] == BEND


def end_node(edge: Any, nodes: Records, *, upstream: bool) -> str:
    """The file's node at which the road begins or ends, past bends and the extra nodes of bays."""
    passed, edges = {edge.getToNode() if upstream else edge.getFromNode()}, [edge]
    for road in edges:
        node = road.getFromNode() if upstream else road.getToNode()
        if node in passed:
            continue
        if node.getID() in nodes and not is_bend(nodes, node.getID()):
            return node.getID()
        passed.add(node)
        edges += node.getIncoming() if upstream else node.getOutgoing()
    return ""


def past_bends(utdf: dict[str, Records], node: str, onward: str) -> str:
    """The first node from `node` towards `onward` that is no bend."""
    for _ in range(50):
        if not is_bend(utdf["Nodes"], onward):
            break
        feeding = {other: set(rows.get("Up ID", {}).values()) for other, rows in utdf["Links"].items()}
        neighbours = feeding.get(onward, set()) | {other for other, ups in feeding.items() if onward in ups}
        further = (neighbours & utdf["Nodes"].keys()) - {node, onward}
        if not further:
            break
        node, onward = onward, min(further)
    return onward


def simulate(config: Path, programs: list[Path]) -> tuple[dict[str, History], Counter[tuple[str, str]]]:
    """The states shown, and each turn's vehicles per hour."""
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        (scratch / "recorder.xml").write_text(RECORDER)
        command = sumo_command(config, [*programs, scratch / "recorder.xml"], 101, scratch)
        command += ["--vehroute-output", "utdf-routes.xml", "--statistic-output", "utdf-stats.xml"]
        command += [f"--vehroute-output.{flag}" for flag in ("exit-times", "write-unfinished", "last-route")]
        subprocess.run(command, check=True, capture_output=True)
        shown: dict[str, History] = defaultdict(list)
        for row in ET.parse(scratch / "utdf-states.xml").iter("tlsState"):
            shown[row.attrib["id"]].append((float(row.attrib["time"]), row.attrib["state"]))
        clock = next(ET.parse(scratch / "utdf-stats.xml").iter("performance"))
        begin, end = float(clock.attrib["begin"]), float(clock.attrib["end"])
        span = 3600.0 if end - begin >= 4200 else (end - begin) * 2 / 3
        turns: Counter[tuple[str, str]] = Counter()
        for route in ET.parse(scratch / "utdf-routes.xml").iter("route"):
            times = map(float, route.attrib["exitTimes"].split())
            for turn, time in zip(pairwise(route.attrib["edges"].split()), times, strict=False):
                turns[turn] += (time >= end - span) * 3600 / span
    return shown, turns


def green_ends(history: History, link: int) -> list[float]:
    changes = [next(run) for _, run in groupby(history, lambda row: row[1][link] == "G")]
    return [time for time, state in changes[1:] if state[link] != "G" and time > history[0][0] + SETTLING]


def checks(utdf: dict[str, Records], config: Path, programs: list[Path]) -> Iterator[tuple[str, bool, str]]:
    """Each check's kind, whether it holds, and what it was about."""
    nodes, (shown, turns) = utdf["Nodes"], simulate(config, programs)
    movements = defaultdict(list)
    for node in sumolib.net.readNet(str(files(config, "net-file")[0])).getNodes():
        for link in node.getConnections():
            ends = end_node(link.getFrom(), nodes, upstream=True), end_node(link.getTo(), nodes, upstream=False)
            movements[node.getID(), *ends].append(link)
    for owner, plan in utdf["Timeplans"].items():
        if not (phases := utdf["Phases"].get(owner)):
            continue
        yield "sums", sums_agree(plan, phases), owner
        kind, cycle = plan["Control Type"]["DATA"], float(plan["Cycle Length"]["DATA"])
        for node in {owner, *(cells.get("DATA", "0") for key, cells in plan.items() if key.startswith("Node "))}:
            lanes = utdf["Lanes"].get(node, {})
            for column, volume in lanes.get("Volume", {}).items():
                if column not in lanes["Dest Node"] or column in ("RECORDNAME", "INTID") or not float(volume):
                    continue
                up, down = (past_bends(utdf, node, lanes[key][column]) for key in ("Up Node", "Dest Node"))
                name, links = f"{node} {column}", movements[node, up, down]
                if not links and lanes.get("Right Channeled", {}).get(column, "0") != "0":
                    continue
                count = len({link.getFromLane() for link in links})
                yield "lanes", count >= max(1, int(lanes["Lanes"].get(column, 0))), f"{name} has {count}"
                driven = sum(turns[turn] for turn in {(link.getFrom().getID(), link.getTo().getID()) for link in links})
                wanted = float(volume) * float(lanes.get("Growth", {}).get(column, 100)) / 100
                geh = abs(driven - wanted) / sqrt((driven + wanted) / 2 or 1)
                yield "volumes", geh < 5, f"{name} has {driven:.0f} for {wanted:.0f}"
                phase = "D" + lanes.get("Phase1", {}).get(column, "")
                overlaps = any(column in lanes.get(key, {}) for key in ("Phase2", "PermPhase1"))
                if phase not in phases["Yield"] or overlaps or not links:
                    continue
                history, link = shown[links[0].getTLSID()], links[0].getTLLinkIndex()
                if history and not green_ends(history, link):
                    continue
                given = min(yellows(history, link), default=0) if history else 0
                yield "yellows", abs(given - float(phases["Yellow"][phase])) < 1, f"{name} has {given:g} s"
                if kind == PRETIMED or (kind == COORDINATED and phase in reference_phases(plan)):
                    ends, due = green_ends(history, link) if history else [], float(phases["Yield"][phase])
                    timely = sum(apart(time, due, cycle) <= SLACK for time in ends)
                    seen = [round(time % cycle) for time in ends[:3]]
                    yield "timings", timely >= 0.9 * len(ends) > 0, f"{name} ends at {seen}, not {due:g}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("utdf", type=Path)
    parser.add_argument("config", type=Path)
    parser.add_argument("--programs", type=Path, nargs="*", default=[])
    parser.add_argument("--json", action="store_true")
    args = parser.parse_args()
    results = defaultdict(list)
    for kind, holds, about in checks(read(args.utdf), args.config, args.programs):
        results[kind].append(holds)
        if not holds:
            print(f"{kind}: {about}", file=sys.stderr)
    shares = {kind: sum(each) / len(each) for kind, each in results.items()}
    text = "  ".join(f"{kind} {share:.2f} of {len(results[kind])}" for kind, share in shares.items())
    print(json.dumps(shares) if args.json else text)


if __name__ == "__main__":
    main()
