"""The span of time that is simulated: the configured one, without long empty stretches at its ends."""

from __future__ import annotations

import math

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.config import Config
from sumo_lwre.inputs.faults import Faults, some
from sumo_lwre.inputs.traffic_files import TrafficFiles
from sumo_lwre.inputs.values import seconds_text
from sumo_lwre.model.errors import InputError

EMPTY_START = 600.0
EMPTY_END = 1800.0
CLEARING_TIME = 3600.0


def span_text(begin: float, end: float | None) -> str:
    return f"from {seconds_text(begin)} s" + (" on" if end is None else f" to {seconds_text(end)} s")


def check_window(config: Config, name: str) -> None:
    if not 0 <= config.begin <= limits.LATEST_TIME:
        raise InputError(f"{name}: begin is {config.begin:g} s, but must lie between 0 and a year")
    if config.end is not None and not config.end > config.begin:
        raise InputError(f"{name}: the window {span_text(config.begin, config.end)} must end after it begins")


def begin_with_counts(config: Config, traffic: TrafficFiles, first_count: float, faults: Faults) -> None:
    """Move the window's begin on to the first count, if nothing departs before, so that a warm-up can lead up to it."""
    is_first = first_count <= traffic.departures.active[0] and first_count < (config.end or math.inf)
    if is_first and _may_begin_at(first_count, config, traffic):
        config.begin = traffic.departures.begin = first_count
        faults.note(f"nothing was counted before {seconds_text(first_count)} s, so the window begins then")


def _may_begin_at(time: float, config: Config, traffic: TrafficFiles) -> bool:
    """Say whether the empty time before this is worth skipping, and no signal or calibrator would notice."""
    tied_to_begin = any(logic.offset == "begin" for p in traffic.logics.programs.values() for logic in p.values())
    return time - config.begin >= EMPTY_START and not (traffic.calibrated or tied_to_begin or traffic.logics.schedules)


def choose_window(config: Config, traffic: TrafficFiles, name: str, faults: Faults) -> tuple[float, float | None]:
    """Begin and end. No end means until the last vehicle arrives."""
    departures, begin, end = traffic.departures, config.begin, config.end
    if not (departures.vehicles or traffic.calibrated):
        raise InputError(_no_departure(config, traffic, name))
    _note_demand(config, traffic, faults)
    first, last = departures.active
    if not config.warm_up and _may_begin_at(first, config, traffic):
        begin += math.floor((first - begin) / 60) * 60.0
        faults.note(f"nothing departs before {seconds_text(first)} s, so the window begins at {seconds_text(begin)} s")
    last = max(last + traffic.longest_stop, traffic.last_stop) + config.number("random-depart-offset", 0.0)
    jams_for_ever = config.number("time-to-teleport", 300.0) <= 0
    if end is not None and end - last > max(EMPTY_END, last - first) and not traffic.timeless:
        end = min(end, math.ceil(last + max(CLEARING_TIME, last - first)) + 0.0) if jams_for_ever else None
        until = "when the last vehicle arrives" if end is None else f"at {seconds_text(end)} s"
        if end != config.end:
            faults.note(f"no vehicle departs after {seconds_text(departures.last)} s, so the window ends {until}")
    elif end is None and jams_for_ever:
        end = math.ceil(last + max(CLEARING_TIME, last - first)) + 0.0
        faults.note(f"without teleports a jam may never clear, so the window ends at {seconds_text(end)} s")
    if (last if end is None else end) - begin > limits.WINDOW:
        raise InputError(
            f"{name}: the window {span_text(begin, end or last)} is longer than the limit of "
            f"{limits.WINDOW / 86_400:g} days; choose a part of it with -b and -e"
        )
    return begin, end


def _no_departure(config: Config, traffic: TrafficFiles, name: str) -> str:
    departures = traffic.departures
    if not departures.defined:
        return f"{', '.join(path.name for path in config.routes) or name}: no vehicle, trip or flow is defined"
    if departures.scale <= 0:
        return f"{name}: scale is {departures.scale:g}, so no vehicle departs"
    return (
        f"{name}: no vehicle departs in the window {span_text(config.begin, config.end)}; "
        f"vehicles depart {span_text(departures.earliest, departures.latest)}"
    )


def _note_demand(config: Config, traffic: TrafficFiles, faults: Faults) -> None:
    departures = traffic.departures
    if departures.unsorted:
        faults.note(
            f"{departures.unsorted[0]}: departures are not sorted by time, so SUMO drops {len(departures.unsorted)} "
            "vehicles or flows, the first of them here; sort the file with SUMO's tools/route/sort_routes.py"
        )
    if departures.early:
        start = seconds_text(config.begin - config.warm_up)
        faults.note(f"{departures.early:.0f} vehicles depart before {start} s and are left out")
    if departures.endless:
        faults.note(f"flows without an end run for 24 hours ({some(departures.endless)}); set an end with -e")
