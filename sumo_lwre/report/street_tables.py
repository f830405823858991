"""The tables of corridors and of measurements from the street, the same in the page and in the terminal."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from sumo_lwre.report.presentation import Units
from sumo_lwre.report.wording import MISSING, Remark, Table, interval, number, share

Entry = Mapping[str, Any]


def travel_table(corridors: Sequence[Entry], units: Units) -> Table:
    rows: list[list[str | Remark]] = []
    planned = any(way["travel_time"]["after"] for way in corridors)
    for way in corridors:
        time = way["travel_time"]
        spread = time["change"] or time["before"]
        text = interval(spread["mean"], spread["ci95"], 0, signed=planned)
        rows.append(
            [
                way["name"] + ("" if way["end_to_end"] else " *"),
                units.distance_text(way["length_m"]),
                *([_before_and_after(time, 0)] if planned else []),
                Remark(text, "good" if time["trend"] == "lower" else "bad") if _is_clear(time) else text,
                _before_and_after(way["stops"], 1),
                _before_and_after(way["speed"], 0, units.speed_size),
                _before_and_after(way["entry_delay"], 0),
            ]
        )
    header = ["Corridor", "Length", "Time (s)", *(["Change (s)"] if planned else [])]
    header += ["Stops", f"Speed ({units.speed})", "At first signal (s)"]
    caption = "Travel from the first stop line to the last, and the delay before the first"
    caption += ": before → with the plan." if planned else "."
    if not all(way["end_to_end"] for way in corridors):
        caption += " * Few drive it all, so it is added up from signal to signal."
    return Table(header, rows, caption=caption)


def _is_clear(item: Entry) -> bool:
    return item["trend"] in ("lower", "higher")


def _before_and_after(item: Entry, places: int, scale: float = 1.0) -> str:
    return " → ".join(number(item[side]["mean"] / scale, places) for side in ("before", "after") if item[side])


def observed_table(checks: Sequence[Entry], *, before: Sequence[Entry] = ()) -> Table:
    """Return a row for each check. The same checks `before` a fit of the drivers stand beside them."""
    rows: list[list[str | Remark]] = []
    for n, check in enumerate(checks):
        simulated = [before[n], check] if before else [check]
        places = 1 if check["observed"] < 20 else 0
        result = {True: Remark("met", "good"), False: Remark("missed", "bad"), None: Remark("too little traffic")}
        rows.append(
            [
                f"{check['measure'].capitalize()} ({check['unit']})",
                check["place"],
                number(check["observed"], places) + (f" (mean of {check['samples']})" if check["samples"] > 1 else ""),
                " → ".join(
                    MISSING if own["simulated"] is None else number(own["simulated"], places) for own in simulated
                ),
                " → ".join(share(own["error"], signed=True) for own in simulated),
                f"± {number(check['tolerance'], places)}",
                result[check["met"]],
            ]
        )
    sources: dict[str, dict[str, None]] = {}
    for check in checks:
        sources.setdefault(check["criterion"], {})[f"{check['measure']}s"] = None
    named = " ".join(f"Criteria for {' and '.join(kinds)}: {source}." for source, kinds in sources.items())
    header = ("Measure", "Place", "Observed", "Simulated", "Difference", "Allowed", "Result")
    return Table(header, rows, (0, 1, 6), f"The street, and the simulation of its own programs. {named}")
