"""Carry a scenario to a machine that shares no files with this one."""

from __future__ import annotations

import pickle
import zlib
from pathlib import Path

from sumo_lwre.microsim.mirror import mirrored
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.scenario import Scenario


def pack(scenario: Scenario) -> bytes:
    """The scenario with every file that SUMO reads."""
    routes = (*scenario.routes, *(day.routes for day in scenario.days))
    try:
        files = {
            path: path.read_bytes() for path in (scenario.net, *routes, *scenario.additional, *scenario.other_files)
        }
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from error
    return zlib.compress(pickle.dumps((scenario, files)), 1)


def unpack(parcel: bytes, root: Path) -> Scenario:
    """The scenario, with its files written under `root`."""
    scenario, files = pickle.loads(zlib.decompress(parcel))
    return mirrored(scenario, files, root)
