"""report.html: one file that needs no script and no network."""

from __future__ import annotations

import base64
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from importlib.metadata import version

import jinja2
from markupsafe import Markup

from sumo_lwre.model.doubts import IN_DOUBT
from sumo_lwre.model.outside_programs import retimed
from sumo_lwre.report import day_sections, emission_sections, street_sections
from sumo_lwre.report.alternatives import alternative_tables
from sumo_lwre.report.blocks import Picture, Section
from sumo_lwre.report.bus_lines import bus_lines
from sumo_lwre.report.exports import csv_name
from sumo_lwre.report.findings import Findings
from sumo_lwre.report.sheets.sheet import Sheet, drawn
from sumo_lwre.report.sheets.tables import DataTable
from sumo_lwre.report.street_tables import travel_table
from sumo_lwre.report.style import house_style
from sumo_lwre.report.summary import validation_summary
from sumo_lwre.report.summary_tables import comparison_table
from sumo_lwre.report.verdict import verdict
from sumo_lwre.report.wording import Remark, Table, clock


def report_html(findings: Findings, sheets: Sequence[Sheet]) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("sumo_lwre.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_printable,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"base64": lambda data: Markup(base64.b64encode(data).decode()), "csv_name": csv_name}
    environment.tests |= {
        "picture": lambda block: isinstance(block, Picture),
        "table": lambda block: isinstance(block, Table),
        "data": lambda block: isinstance(block, DataTable),
        "remark": lambda block: isinstance(block, Remark),
    }
    summary, units = validation_summary(findings), findings.presentation.units
    with house_style():
        body = _sections(findings, sheets)
    return environment.get_template("report.html.j2").render(
        findings=findings,
        window=f"{clock(findings.scenario.begin)} to {clock(findings.end)}",
        in_doubt=IN_DOUBT,
        verdict=verdict(findings),
        retimed=len(retimed(findings.plan)) if findings.plan else 0,
        units=units,
        ranking=summary["ranking"],
        headlines=[(each.label, verdict(each).headline) for each in findings.alternatives],
        side_by_side=alternative_tables(summary),
        travel=travel_table(summary["travel_times"], units),
        comparison=comparison_table(summary["whole_trips"], units=units),
        within_window=comparison_table(summary["measures"], judged=False, units=units),
        sections=body,
        sheets=[drawn(findings, sheet) for sheet in sheets],
        version=version("sumo-lwre"),
    )


def _sections(findings: Findings, sheets: Sequence[Sheet]) -> list[Section]:
    """Those that have something to say."""
    modelled = findings if findings.sides[-1].modelled else replace(findings, plan=None, sides=findings.sides[:1])
    every = (
        street_sections.gains_and_losses(findings),
        bus_lines(findings),
        day_sections.schedule(findings),
        street_sections.signals(findings, sheets),
        emission_sections.caps(findings) if findings.plan else None,
        emission_sections.emission_map(findings),
        street_sections.splits(findings),
        street_sections.time_space(findings),
        street_sections.observations(findings),
        day_sections.counts(findings),
        emission_sections.fits(findings),
        emission_sections.model_agreement(modelled),
    )
    return [section for section in every if section]


def _printable(value: object) -> object:
    """Control and direction characters in an id would hide or reorder the text around it."""
    if not isinstance(value, str) or isinstance(value, Markup):
        return value
    return "".join("\ufffd" if unicodedata.category(c) in ("Cc", "Cf", "Cs") else c for c in value)
