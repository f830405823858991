"""From a source to SUMO's network and programs, by way of the street as its workbook corrects it."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from pathlib import Path

from lxml import etree

from sumo_lwre.inputs.faults import Faults
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.street.description import Street
from sumo_lwre.street.network import reading
from sumo_lwre.street.network.in_place import retimed_in_place
from sumo_lwre.street.network.lanes import with_lanes
from sumo_lwre.street.plain_network import plain_network
from sumo_lwre.street.programs.install import open_network
from sumo_lwre.street.programs.links import signal_links
from sumo_lwre.street.sources import NETWORK_NAME, Source
from sumo_lwre.street.sumo_files import PROGRAMS_NAME, StreetFiles, street_files
from sumo_lwre.street.timing import TimingPlan
from sumo_lwre.street.utdf.export import SOURCE_NAME
from sumo_lwre.street.utdf.on_network import timed_network
from sumo_lwre.street.utdf.reading import street_of
from sumo_lwre.street.utdf.table import parse_table
from sumo_lwre.street.utdf.timings import read_timings
from sumo_lwre.street.utdf.writing import write_timings
from sumo_lwre.street.workbook.conflicts import check_conflicts
from sumo_lwre.street.workbook.corrections import Corrected, corrected_street


@dataclass(frozen=True)
class Origin:
    """The `street` as the source has it. A network also has its `own` programs, and the street `as_built`."""

    street: Street
    own: Scenario | None = None
    as_built: Street | None = None


def read_origin(source: Source, scratch: Path) -> Origin:
    record = source.record
    table = parse_table(record.called, source.files[record.source]) if record.kind == "synchro" else None
    if table and not record.network:
        return Origin(street_of(table))
    # Faults in the network name the file, so the copy goes by the user's name for it.
    (scratch / "given").mkdir()
    network = scratch / "given" / (record.called if re.fullmatch(r"\w[\w. -]*\.xml", record.called) else NETWORK_NAME)
    network.write_bytes(source.files[record.network or record.source])
    own = reading.read_signals(network, source.additional, (record.begin or 0.0) - (record.warm_up or 0.0))
    as_built = replace(reading.street_of(own), metric=record.metric)
    return Origin(timed_network(table, as_built, record.node_match) if table else as_built, own, as_built)


def corrected(origin: Origin, source: Source, faults: Faults) -> Corrected:
    """Return the street with the corrections of the source's workbook, if it has one."""
    if not source.book:
        return Corrected(origin.street)
    result = corrected_street(origin.street, source.book, faults)
    for signal in origin.own.signals if origin.own else ():
        if signal.switch_times and signal.id in result.typed:
            cause = "a WAUT in the scenario's additional files switches this signal, and would displace a new timing"
            faults.record(result.typed[signal.id].rows[0].fault("junction", cause))
    return result


def constructed(origin: Origin, result: Corrected, source: Source, scratch: Path, faults: Faults) -> StreetFiles:
    """Return SUMO's files for the corrected street. Raises `InputError` with all `faults`, and any that it finds."""
    street, record, kept = result.street, source.record, list[etree._Element]()
    if origin.own and origin.as_built:
        pinned = bool(source.additional or (source.routes and not record.counts))
        network, notes = with_lanes(origin.own.roads, origin.as_built, street, scratch, pinned=pinned)
        if record.kind != "synchro":  # whose plans go back into its file only from programs that we wrote
            street, kept = retimed_in_place(origin.own, origin.as_built, street)
    else:
        network, notes = plain_network(street, scratch), []
    if result.typed:
        net = open_network(network)
        links = signal_links(origin.street, net), signal_links(street, net)
        check_conflicts(result.typed, (origin.street, street), links, faults)
    faults.check()
    made = street_files(
        street, network, scratch, warm_up=record.warm_up, peak_quarter=record.peak_quarter, seed=record.seed
    )
    programs = etree.fromstring(made.contents[PROGRAMS_NAME])
    programs.extend(kept)
    etree.indent(programs, space="    ")
    text = etree.tostring(programs, encoding="UTF-8", xml_declaration=True) + b"\n"
    copy = _synchro_copy(origin.street, result, source, faults) if record.kind == "synchro" else {}
    return replace(made, contents={**made.contents, PROGRAMS_NAME: text, **copy}, notes=(*notes, *made.notes))


def _synchro_copy(before: Street, result: Corrected, source: Source, faults: Faults) -> dict[str, bytes]:
    """Return the Synchro file with the workbook's timings, for plans to go back into, if it can hold them."""
    table = parse_table(source.record.called, source.files[source.record.source])
    in_file, plans = {plan.id: plan for plan in read_timings(table)}, []

    def layout(plan: TimingPlan) -> set[tuple[int, int, int]]:
        return {(phase.number, phase.ring, phase.barrier) for phase in plan.phases}

    for key, given in result.typed.items():
        plan = result.street.controllers[key]
        own = in_file.get(plan.name or key)
        if own is None or layout(own) != layout(plan):
            faults.note(f"the phases of {given.signal.name} are not the Synchro file's, so no plan can go back into it")
            return {}
        plans.append(replace(plan, id=own.id, junctions=own.junctions, name=own.name))
    write_timings(table, plans)
    if before.roads != result.street.roads or before.junctions != result.street.junctions:
        faults.note("a plan's Synchro file will have the workbook's times, but not its changes to lanes and movements")
    return {SOURCE_NAME: table.content}
