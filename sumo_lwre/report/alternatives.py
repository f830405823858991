"""Several plans side by side: which is best, and the tables that the page and the terminal share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sumo_lwre.report.findings import Findings
from sumo_lwre.report.summary_tables import Entry, reading, relative
from sumo_lwre.report.wording import MISSING, Remark, Table, decimals, interval, mass, mass_unit, number
from sumo_lwre.scoring.comparison import compare, whole_trips
from sumo_lwre.scoring.measures import DELAY

NETWORK_ROWS = ("delay", "other_day_delay", "person_delay", "stops", "CO2", "NOx", "PMx", "teleports")
PAIR_COLUMNS = ("delay", "stops", "CO2")
NO_BREAK = "\N{NO-BREAK SPACE}"
Cells = list[str | Remark]


def ranking(findings: Findings) -> str:
    """Say which of the plans and the own programs has the least delay, and whether its lead is beyond the noise."""
    own = f"the {findings.scenario.own_word} programs"
    entries = [(own, findings.before, None), *((each.label, each.after, each) for each in findings.alternatives)]
    delays = compare(DELAY, *(whole_trips(runs) for _, runs, _ in entries))
    first, *rest = sorted(range(len(entries)), key=lambda n: delays.plans[n].mean)
    name, _, best = entries[first]
    least = "In this model, the least delay" if findings.doubts else "The least delay"
    close = [entries[n][0] for n in rest if delays.between(n, first).trend != "lower"]
    if close:
        same = all(delays.between(n, first).trend != "unclear" for n in rest)
        listed = f"{', '.join([name, *close[:-1]])} and {close[-1]}"
        return f"{least} is shared by {listed}, {'which do not differ' if same else 'within the noise'}."
    lead = delays.between(rest[0], first).percent
    assert lead
    margin = f"{interval(-lead.mean, lead.half_width, 0)}% less than {entries[rest[0]][0]}"
    text = f"{least} is that of {name}: {margin}."
    if best and any(check.runs_held < len(best.after) for check in best.caps):
        text += " But it does not always keep to its caps."
    if best and best.losers and best.rules.fairness.enforce:
        text += " It is over a limit of fairness."
    return text


def alternative_tables(summary: Entry) -> list[Table]:
    """Return the tables by network, by pair of plans, by corridor and by signal, without those that are empty."""
    plans = summary["alternatives"]
    if len(plans) < 2:
        return []
    names = ("Before", *(plan["name"] for plan in plans))
    how = "Each plan's figure is followed by its change from before, with the 95% interval."
    tables = (
        Table(("Measure", *names), list(_network_rows(summary)), caption=f"The network, on whole trips. {how}"),
        _pair_table(summary["differences"]),
        Table(("Corridor", *names), list(_corridor_rows(plans)), caption=f"Along the corridors. {how}"),
        Table(
            ("Signal", *names),
            [_row(item["name"], [plan["signals"][key] for plan in plans]) for key, item in plans[0]["signals"].items()],
            caption=f"Delay at each signal in seconds a vehicle, counted all the way from the signal before. {how}",
        ),
    )
    return [table for table in tables if table.rows]


def _network_rows(summary: Entry) -> Iterator[Cells]:
    plans = summary["alternatives"]
    for key, item in plans[0]["whole_trips"].items():
        if key in NETWORK_ROWS or key.startswith("delay_"):
            unit, scale = mass_unit(item["before"]["mean"]) if item["unit"] == "g" else (item["unit"], 1.0)
            yield _row(f"{item['name']} ({unit})", [plan["whole_trips"][key] for plan in plans], scale)
    caps = {(cap["pollutant"], cap["place"], cap["limit_g"]): cap for plan in plans for cap in plan["caps"]}
    for key, cap in caps.items():
        own = ({(c["pollutant"], c["place"], c["limit_g"]): c for c in plan["caps"]}.get(key) for plan in plans)
        title = f"Cap of {mass(cap['limit_g'])} of {cap['there']['name']} in the window, {cap['place']}"
        yield [title, mass(cap["there"]["before"]["mean"], cap["limit_g"]), *map(_cap_cell, own)]
    losers = (len(plan["losers"]) for plan in plans)
    yield ["Limits of fairness broken", "", *(Remark(str(count), "bad" if count else "plain") for count in losers)]
    if summary["reserve"]:
        yield ["Growth borne", summary["reserve"]["before"]["text"], *(plan["reserve"]["text"] for plan in plans)]


def _cap_cell(cap: Entry | None) -> str | Remark:
    if cap is None:
        return "not its cap"
    text = f"{mass(cap['there']['after']['mean'], cap['limit_g'])}, held in {cap['runs_held']} of {cap['runs']}"
    return Remark(text, "good" if cap["runs_held"] == cap["runs"] else "bad")


def _corridor_rows(plans: Sequence[Entry]) -> Iterator[Cells]:
    by_name = [{way["name"]: way for way in plan["travel_times"]} for plan in plans]
    for name in (name for name in by_name[0] if all(name in ways for ways in by_name)):
        yield _row(f"{name}: time (s)", [ways[name]["travel_time"] for ways in by_name])
        yield _row(f"{name}: stops", [ways[name]["stops"] for ways in by_name])


def _row(title: str, items: Sequence[Entry], scale: float = 1.0) -> Cells:
    before = items[0]["before"]["mean"] / scale
    places = min(decimals(before), 2) if before else 1
    cells: Cells = [title, number(before, places)]
    for item in items:
        change = interval(item["change"]["mean"], item["change"]["ci95"], places, scale=scale, signed=True)
        text = f"{number(item['after']['mean'] / scale, places)} ({change.replace(' ', NO_BREAK)})"
        cells.append(Remark(text, reading("", item["trend"]).tone))
    return cells


def _pair_table(differences: Sequence[Entry]) -> Table:
    corridors = [way["name"] for way in differences[0]["travel_times"][:2]]
    rows: list[Cells] = []
    for pair in differences:
        times = {way["name"]: way["travel_time"] for way in pair["travel_times"]}
        items = [*(pair["whole_trips"][key] for key in PAIR_COLUMNS), *map(times.get, corridors)]
        cells = (Remark(relative(item), reading("", item["trend"]).tone) if item else MISSING for item in items)
        rows.append([f"{pair['plan']} against {pair['baseline']}", *cells])
    header = [differences[0]["whole_trips"][key]["name"] for key in PAIR_COLUMNS]
    header += [f"Time {way['heading']}" for way in differences[0]["travel_times"][:2]]
    caption = "The plans against each other, seed by seed. A difference is within noise if its interval includes zero."
    return Table(("Plans", *header), rows, caption=caption)
