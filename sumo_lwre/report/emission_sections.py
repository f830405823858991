"""The sections on emissions, and on the models."""

from __future__ import annotations

import numpy as np

from sumo_lwre.model.emission_fleet import fleet_name, fleet_summary
from sumo_lwre.report.agreement import GOOD_SHARE
from sumo_lwre.report.blocks import Block, Picture, Section
from sumo_lwre.report.findings import Findings
from sumo_lwre.report.geojson import GEOJSON_FILES
from sumo_lwre.report.plot_emissions import agreement_figure, caps_figure, fit_figure
from sumo_lwre.report.plot_map import map_figure
from sumo_lwre.report.style import png
from sumo_lwre.report.summary import cap_summary, fit_summary
from sumo_lwre.report.summary_tables import cap_table, fit_table
from sumo_lwre.report.wording import Remark, Table, mass, share
from sumo_lwre.scoring.measures import pollutant_name

MOST_CAPS_DRAWN = 8
MOST_EDGES_LISTED = 5
MOST_CLASSES_LISTED = 8


def _emits(findings: Findings) -> bool:
    return any(findings.before[0].emissions_g.values())


def fits(findings: Findings) -> Section | None:
    if not _emits(findings):
        return None
    calibration = findings.calibration
    tested = (
        "on this report's runs, which it was not fitted to"
        if findings.calibration_name
        else "on runs left out of the fit"
    )
    remarks = [text for pollutant in calibration.fits for text in calibration.remarks(pollutant)]
    on_edges = [check.cap for check in findings.caps if check.cap.edges and check.cap.pollutant in calibration.fits]
    remarks += [text for cap in on_edges for text in calibration.warnings(cap.pollutant, cap.edges)]
    blocks: list[Block] = [
        "To plan for emissions, the optimiser estimates a street's aggregate emission rate (AER) from the number of"
        " vehicles on it, and where that helps, from the distance they drive and their stops. This section tests"
        " that estimate. The results above do not rest on it: SUMO measured them vehicle by vehicle.",
        Picture(
            png(fit_figure(findings)),
            f"AER against occupancy on {findings.names.edge(findings.focus_edge)}, the"
            f" {'capped ' if any(c.cap.edges for c in findings.caps) else ''}edge with the most delay."
            f" Each dot is {calibration.interval:g} s of one run.",
        ),
        fit_table(
            fit_summary(calibration),
            caption=f"The fit on all edges, tested {tested}. Coverage is the share of samples inside the band; errors"
            " are those of totals over the window. What is due to delay is about the most that timing could save.",
        ),
        *(Remark(text, "caution") for text in dict.fromkeys(remarks)),
    ]
    return Section("fit", "Emission rate against occupancy", blocks, ("fits",))


def model_agreement(findings: Findings) -> Section:
    pollutant = findings.pollutants[0]
    rows = []
    for side in findings.sides:
        found = side.agreement
        pairs = (found.counts, found.occupancy, found.emissions[pollutant])
        errors = [f"{share(pair.error, 1)} ({share(pair.bias, 1, signed=True)})" for pair in pairs]
        rows.append([side.name, str(len(found.edges)), share(found.geh_share, 1), *errors])
    name, responsive = pollutant_name(pollutant), any(side.runs[0].shown for side in findings.sides)
    blocks: list[Block] = [
        "Plans are searched for on a fast link transmission model (LTM) and then checked in SUMO. Here is that model"
        " beside SUMO, as built from the network and each side's first run, before the corrections that the optimiser"
        " makes to it."
        + (" Actuated and NEMA signals have the greens that they showed in the first run." if responsive else ""),
        Picture(png(agreement_figure(findings)), "The model against the mean of SUMO's runs. Each dot is one edge."),
        Table(
            ("Programs", "Edges", "GEH under 5", "Error in counts", "Error in occupancy", f"Error in {name}"),
            rows,
            caption="The edges' absolute errors as a share of SUMO's total and, in brackets, the error of the total.",
        ),
    ]
    blocks += [
        Remark(
            f"{side.name}: only {share(good, 1)} of the edges have a GEH under 5, where {share(GOOD_SHARE)} is the"
            " usual mark. The model misses something here; rely on SUMO's figures.",
            "caution",
        )
        for side in findings.sides
        if (good := side.agreement.geh_share) is not None and good < GOOD_SHARE
    ]
    return Section("model", "The traffic model against SUMO", blocks, ("model",))


def caps(findings: Findings) -> Section | None:
    if not findings.caps:
        return None
    some = f" The first {MOST_CAPS_DRAWN} caps are drawn." if len(findings.caps) > MOST_CAPS_DRAWN else ""
    blocks: list[Block] = [
        cap_table(cap_summary(check, findings.names) for check in findings.caps),
        Picture(
            png(caps_figure(findings, MOST_CAPS_DRAWN)), f"Each dot is one run; left of the line, the cap holds.{some}"
        ),
    ]
    return Section("caps", "Emission caps against measured values", blocks, ("caps",))


def _fleet(findings: Findings) -> str:
    """Say which vehicles the grams are those of."""
    fleet = fleet_summary(findings.scenario, findings.before[0].journeys)
    shares = [f"{share(part)} {name.removeprefix('HBEFA4/')}" for name, part in fleet["emission_classes"].items()]
    more = f", and {len(shares) - MOST_CLASSES_LISTED} more" if len(shares) > MOST_CLASSES_LISTED else ""
    source = f" (source: {fleet['source']})" if fleet["source"] else ""
    return (
        f"All emissions are those of {fleet_name(findings.scenario)}{source}. By SUMO's emission classes, the vehicles"
        f" of the first run were: {', '.join(shares[:MOST_CLASSES_LISTED])}{more}."
    )


def emission_map(findings: Findings) -> Section | None:
    if not _emits(findings):
        return None
    blocks: list[Block] = [_fleet(findings)]
    for pollutant in findings.pollutants:
        name, totals = pollutant_name(pollutant), findings.edge_change(pollutant)
        if findings.plan is None:
            blocks.append(Picture(png(map_figure(findings, pollutant)), f"{name} of whole trips, by edge."))
            continue
        change = totals.clear_change
        falls, rises, size = change[change < 0], change[change > 0], float(np.abs(change).max(initial=0))
        blocks += [
            f"{name} clearly falls on {len(falls)} of the {int((totals.before + totals.after > 0).sum())} edges that"
            f" emit any, by {mass(-falls.sum(), size)} in all. It clearly rises on {len(rises)}, by"
            f" {mass(rises.sum(), size)}. A change is clear if it is beyond the noise and over 1%; up to one edge in"
            " twenty may show one by chance.",
            Picture(
                png(map_figure(findings, pollutant)),
                f"Change in {name} by edge, on whole trips. Blue is less than before, and red is more.",
            ),
        ]
        order = np.argsort(change)
        listed = [e for e in order[:MOST_EDGES_LISTED] if change[e] < 0]
        listed += [e for e in order[-MOST_EDGES_LISTED:] if change[e] > 0]
        rows: list[list[str | Remark]] = [
            [
                findings.names.edge(totals.edges[e]),
                mass(totals.before[e], size),
                mass(totals.after[e], size),
                f"{mass(change[e], size, signed=True).split()[0]} ± {mass(totals.half_width[e], size)}",
                Remark(
                    share(change[e] / totals.before[e] if totals.before[e] else None, signed=True),
                    "good" if change[e] < 0 else "bad",
                ),
            ]
            for e in listed
        ]
        if rows:
            header = ("Edge", "Before", "Plan", "Change", "Relative")
            blocks.append(Table(header, rows, caption=f"The largest falls and rises in {name}."))
    blocks.append(
        "For a GIS or a dispersion model, {} has each edge's emissions in g/km/h over the window, and {} those"
        " inside the junctions in g/h.".format(*GEOJSON_FILES)
    )
    return Section("map", "Where emissions change" if findings.plan else "Where emissions arise", blocks, ("edges",))
