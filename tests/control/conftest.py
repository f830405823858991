"""A crossing of two one-lane roads, A0 of the tiny network, as a controller sees it."""

from __future__ import annotations

import pytest

from sumo_lwre.control.averages import averaged
from sumo_lwre.control.controller import Briefing
from sumo_lwre.convert.scenario import build_scenario
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.source import Source


@pytest.fixture(scope="session")
def briefing(tiny_source: Source, tiny_recording: Recording) -> Briefing:
    return Briefing(tiny_source, averaged(build_scenario(tiny_source, tiny_recording)))
