"""A summary's tables, the same in the page and in the terminal."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from sumo_lwre.report.presentation import METRIC, Units
from sumo_lwre.report.wording import (
    MISSING,
    Remark,
    Table,
    cap_letter,
    cap_reading,
    decimals,
    interval,
    mass,
    mass_unit,
    score,
    share,
)
from sumo_lwre.scoring.measures import pollutant_name

Entry = Mapping[str, Any]
CAP_CAPTION = (
    "A cap limits the grams within the window. The last two figures are changes from the own programs on whole"
    " trips: on the capped edges, and in the rest of the network."
)


def comparison_table(measures: Mapping[str, Entry], *, judged: bool = True, units: Units = METRIC) -> Table:
    """Return a row for each measure. Only whole trips are `judged` better or worse."""
    rows: list[list[str | Remark]] = []
    for key, item in measures.items():
        before, after = item["before"], item["after"]
        size = max(before["mean"], (after or before)["mean"])
        unit, scale = mass_unit(size) if item["unit"] == "g" else (item["unit"], 1.0)
        unit, scale = (units.distance, units.distance_size / 1000) if unit == "km" else (unit, scale)
        places = 1 if unit == "vehicles" else decimals(size / scale)
        rows.append([item["name"], unit, _interval(before, places, scale)])
        if after:
            change = _interval(item["change"], places, scale, signed=True)
            rows[-1] += [_interval(after, places, scale), change, relative(item)]
            rows[-1] += [reading(key, item["trend"])] if judged else []
    header = ("Measure", "Unit", "Before", "Plan", "Change", "Relative", "Reading")
    return Table(header[: len(rows[0])], rows, (0, 1, 6))


def cap_table(caps: Iterable[Entry]) -> Table:
    rows: list[list[str | Remark]] = []
    for n, cap in enumerate(caps):
        limit, there = cap["limit_g"], cap["there"]
        size = limit or there["after"]["mean"]
        unit, scale = mass_unit(size)
        rows.append(
            [
                f"{cap_letter(n)}: {there['name']}, {cap['place']}",
                mass(limit, size),
                mass(there["before"]["mean"], size),
                f"{_interval(there['after'], decimals(size / scale), scale)} {unit}",
                mass(cap["highest_g"], size),
                relative(cap["whole_trips"]["there"]),
                relative(cap["whole_trips"]["elsewhere"]),
                cap_reading(cap["runs_held"], cap["runs"], on_average=there["after"]["mean"] <= limit),
            ]
        )
    header = ("Cap", "Limit", "Before", "Plan", "Highest run", "Whole trips", "Elsewhere", "Result")
    return Table(header, rows, (0, 7), CAP_CAPTION)


def fit_table(fits: Mapping[str, Entry], *, caption: str = "") -> Table:
    rows = [
        [
            pollutant_name(pollutant),
            *(score(fit[key]) for key in ("occupancy_r2", "r2")),
            share(fit["coverage"]),
            *(share(fit[key], 1) for key in ("edge_error", "total_error")),
            share(fit["delay_share"] if fit["grams"] else None),
        ]
        for pollutant, fit in fits.items()
    ]
    header = ("Pollutant", "R², occupancy alone", "R², fit", "Coverage", "Edge error", "Network error", "Due to delay")
    return Table(header, rows, caption=caption)


def _interval(estimate: Entry, places: int, scale: float = 1.0, *, signed: bool = False) -> str:
    return interval(estimate["mean"], estimate["ci95"], places, scale=scale, signed=signed)


def relative(item: Entry | None) -> str:
    return f"{_interval(item['change_percent'], 1, signed=True)}%" if item and item["change_percent"] else MISSING


def reading(key: str, trend: str) -> Remark:
    """Less is better, but for distance and the counts of vehicles on their way, which are neither good nor bad."""
    if trend in ("same", "unclear"):
        return Remark("no change" if trend == "same" else "within noise")
    if key in ("distance", "vehicles", "arrived", "driving"):
        return Remark(trend)
    return Remark("better", "good") if trend == "lower" else Remark("worse", "bad")
