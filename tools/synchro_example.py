#!/usr/bin/env python3
"""Write networks/elm_avenue/elm-avenue.csv, a made-up avenue in Synchro's combined UTDF format.

The tests make other such files with the same functions. Nothing here uses the package.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

HEADINGS = ("NB", "SB", "EB", "WB")
COLUMNS = (*(heading + turn for heading in HEADINGS for turn in "LTR"), "PED")
LEAVES = {"NB": ("WB", "NB", "EB"), "SB": ("EB", "SB", "WB"), "EB": ("NB", "EB", "SB"), "WB": ("SB", "WB", "NB")}
BACK = {"NB": "SB", "SB": "NB", "EB": "WB", "WB": "EB"}
SPACING, ARM = 1320, 600  # feet
PRETIMED, FREE, COORDINATED = 0, 1, 3
SIGNAL, BOUNDARY, UNSIGNALISED = 0, 1, 3

Cells = Mapping[str, object]
Barrier = Sequence[Mapping[int, float]]
"""For each ring, the splits of its phases in their order."""


@dataclass
class Controller:
    """The first of the `barriers` starts at `start`. `records` overrule a record's cells, by phase."""

    barriers: Sequence[Barrier]
    start: float = 0.0
    kind: int = COORDINATED
    reference: tuple[int, ...] = (2, 6)
    referenced_to: int = 3
    records: Mapping[str, Mapping[int, float]] = field(default_factory=dict)
    also_runs: tuple[int, ...] = ()


@dataclass
class Crossroads:
    """`lanes` has the records of each movement, by its column."""

    street: str
    lanes: Mapping[str, Cells]
    controller: Controller | None = None
    kind: int = SIGNAL


def approach(heading: str, volumes: Sequence[int], phase: int, *, lanes: int = 1, left: int = 0, bay: int = 150):
    """Return an approach with a bay for the left turn, which is protected in phase `left` or else permitted."""
    turning = {"Lanes": 1, "Storage": bay, "StLanes": 1, "Phase1" if left else "PermPhase1": left or phase}
    records = ({**turning, "FirstDetect": 20}, {"Lanes": lanes, "Shared": 2, "Phase1": phase, "FirstDetect": 40}, {})
    pairs = zip("LTR", records, volumes, strict=True)
    return {heading + turn: {"Lanes": 0, "Volume": volume, "Allow RTOR": 1, **own} for turn, own, volume in pairs}


def _rows(intid: int, records: Mapping[str, Cells], columns: Sequence[str]) -> Iterator[list[object]]:
    return ([name, intid, *(cells.get(column, "") for column in columns)] for name, cells in records.items())


def _timing(intid: int, controller: Controller) -> tuple[dict[str, object], dict[str, dict[str, object]]]:
    """Return the controller's records under [Timeplans] and under [Phases]."""
    cycle = sum(max(sum(ring.values()) for ring in barrier) for barrier in controller.barriers)
    phases, opens = dict[int, dict[str, float]](), controller.start
    for b, barrier in enumerate(controller.barriers, start=1):
        for r, ring in enumerate(barrier, start=1):
            start = opens
            for position, (number, split) in enumerate(ring.items(), start=1):
                own = {"BRP": 100 * b + 10 * r + position, "MinGreen": 5, "VehExt": 2.5, "Yellow": 3.6, "AllRed": 1.4}
                own |= {"Recall": 3 * (number in controller.reference), "InhibitMax": 1}
                own |= {name: cells[number] for name, cells in controller.records.items() if number in cells}
                green = split - own["Yellow"] - own["AllRed"]
                flashing = own.get("DontWalk", 0) if own["Recall"] > 1 else 0
                moments = {"Start": start, "End": start + split, "Yield": start + green}
                phases[number] = {**own, "MaxGreen": round(green, 1), **moments, "Yield170": start + green - flashing}
                start += split
        opens += max(sum(ring.values()) for ring in barrier)
    pick, record = ((max, "Start"), (min, "Yield"), (min, "End"), (min, "Start"))[controller.referenced_to]
    offset = pick(phases[number][record] for number in controller.reference)
    table: dict[str, dict[str, object]] = {}
    for number, own in phases.items():
        own |= {f"Local{name}": own[name] - offset for name in ("Start", "Yield", "Yield170")}
        for name, value in own.items():
            on_clock = name.endswith(("Start", "End", "Yield", "Yield170"))
            table.setdefault(name, {})[f"D{number}"] = f"{round(value, 1) % cycle if on_clock else value:g}"
    settings = {
        "Control Type": controller.kind,
        "Cycle Length": f"{cycle:.1f}",
        "Referenced To": controller.referenced_to,
        "Reference Phase": sum(number * 100**n for n, number in enumerate(reversed(controller.reference))),
        "Offset": f"{offset % cycle:.1f}",
        "Master": 0,
        "Yield": 0,
        **{f"Node {n}": node for n, node in enumerate((intid, *controller.also_runs, 0))},
    }
    return settings, table


def synchro_text(junctions: Sequence[Crossroads], *, metric: bool = False) -> str:
    """Return a file for these junctions, from west to east. Their INTIDs count from 1, and the streets' ends follow."""
    unit, speed_unit = (0.3048, 1.609344) if metric else (1, 1)
    places = {n: (n * SPACING, 0) for n in range(1, len(junctions) + 1)}
    places |= {100: (SPACING - ARM, 0), 101: (len(junctions) * SPACING + ARM, 0)}
    links, lanes, plans, phases = [], [], [], []
    for n, junction in enumerate(junctions, start=1):
        places |= {200 + n: (n * SPACING, -ARM), 300 + n: (n * SPACING, ARM)}
        behind = {"NB": 200 + n, "SB": 300 + n, "EB": n - 1 or 100, "WB": n + 1 if n < len(junctions) else 101}
        names = {heading: junction.street if heading in HEADINGS[:2] else "Elm Avenue" for heading in HEADINGS}
        speeds = {heading: round((30 if heading in HEADINGS[:2] else 35) * speed_unit) for heading in HEADINGS}
        counts = {h: sum(junction.lanes.get(h + turn, {}).get("Lanes", 0) for turn in "LTR") for h in HEADINGS}
        links += _rows(n, {"Up ID": behind, "Lanes": counts, "Name": names, "Speed": speeds}, HEADINGS)
        for heading, end in ((heading, end) for heading, end in behind.items() if end >= 100):
            through = junction.lanes.get(BACK[heading] + "T", {}).get("Lanes", 1)
            values = {"Up ID": n, "Lanes": through, "Name": names[heading], "Speed": speeds[heading]}
            links += _rows(end, {name: {BACK[heading]: value} for name, value in values.items()}, HEADINGS)
        records: dict[str, dict[str, object]] = {}
        for column, own in junction.lanes.items():
            heading, cells = column[:2], dict(own)
            if heading in HEADINGS:
                goal = behind[BACK[LEAVES[heading]["LTR".index(column[2])]]]
                cells = {"Up Node": behind[heading], "Dest Node": goal, "PHF": 0.92, "HeavyVehicles": 2, **own}
            for name, value in cells.items():
                is_length = name in ("Storage", "FirstDetect")
                records.setdefault(name, {})[column] = f"{value * unit:.4g}" if is_length else value
        lanes += _rows(n, records, COLUMNS)
        if junction.controller:
            settings, table = _timing(n, junction.controller)
            plans += ([name, n, value] for name, value in settings.items())
            phases += _rows(n, table, [f"D{number}" for number in range(1, 17)])
    kinds = {n: junction.kind for n, junction in enumerate(junctions, start=1)}
    nodes = [[n, kinds.get(n, BOUNDARY), round(x * unit), round(y * unit), 0] for n, (x, y) in places.items()]
    sections = (
        ("Network", "Network Settings", ["RECORDNAME", "DATA"], [["UTDFVERSION", 8], ["Metric", int(metric)]]),
        ("Nodes", "Node Data", ["INTID", "TYPE", "X", "Y", "Z"], nodes),
        ("Links", "Link Data", ["RECORDNAME", "INTID", *HEADINGS], links),
        ("Lanes", "Lane Group Data", ["RECORDNAME", "INTID", *COLUMNS], lanes),
        ("Timeplans", "Timing Plan Settings", ["RECORDNAME", "INTID", "DATA"], plans),
        ("Phases", "Phasing Data", ["RECORDNAME", "INTID", *(f"D{number}" for number in range(1, 17))], phases),
    )
    rows = (row for name, title, header, own in sections for row in ([f"[{name}]"], [title], header, *own, []))
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def elm_avenue() -> list[Crossroads]:
    """Three coordinated signals: with eight phases, with two, and with one turn that leads and one that lags."""
    walks = {"Walk": dict.fromkeys((2, 4, 6, 8), 7), "DontWalk": {2: 12, 4: 16, 6: 12, 8: 16}}
    return [
        Crossroads(
            "First Street",
            approach("EB", (110, 820, 70), 2, lanes=2, left=5, bay=200)
            | approach("WB", (80, 560, 60), 6, lanes=2, left=1, bay=200)
            | approach("NB", (70, 210, 60), 8, left=3)
            | approach("SB", (90, 180, 80), 4, left=7),
            Controller([[{1: 18, 2: 42}, {5: 20, 6: 40}], [{3: 16, 4: 34}, {7: 16, 8: 34}]], records=walks),
        ),
        Crossroads(
            "Mill Lane",
            approach("EB", (40, 890, 40), 2, lanes=2)
            | approach("WB", (30, 630, 30), 6, lanes=2)
            | approach("NB", (30, 70, 40), 8)
            | approach("SB", (40, 60, 40), 4),
            Controller([[{2: 70}, {6: 70}], [{4: 40}, {8: 40}]], start=75, records=walks),
        ),
        Crossroads(
            "Station Road",
            approach("EB", (130, 760, 80), 2, lanes=2, left=5, bay=250)
            | approach("WB", (90, 540, 70), 6, lanes=2, left=1, bay=200)
            | approach("NB", (60, 220, 70), 8)
            | approach("SB", (50, 200, 90), 4),
            Controller([[{2: 48, 1: 20}, {5: 24, 6: 44}], [{4: 42}, {8: 42}]], start=30, records=walks),
        ),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = Path(__file__).resolve().parents[1] / "networks" / "elm_avenue" / "elm-avenue.csv"
    parser.add_argument("-o", "--output", type=Path, default=default)
    output = parser.parse_args().output
    output.parent.mkdir(parents=True, exist_ok=True)
    output.write_text(synchro_text(elm_avenue()), encoding="utf-8")


if __name__ == "__main__":
    main()
