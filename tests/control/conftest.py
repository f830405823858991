"""A crossing of two one-lane roads, A0 of the tiny network, as a controller sees it."""

from __future__ import annotations

import pytest

from sumo_lwre.control.averages import averaged
from sumo_lwre.control.controller import Briefing
from sumo_lwre.convert.build import build_model
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario


@pytest.fixture(scope="session")
def briefing(tiny_scenario: Scenario, tiny_recording: Recording) -> Briefing:
    return Briefing(tiny_scenario, averaged(build_model(tiny_scenario, tiny_recording)))
