"""Synchro files with the controllers that agencies have."""

from __future__ import annotations

import pytest
from synchro_example import COORDINATED, FREE, PRETIMED, Controller, Crossroads, approach, synchro_text

import sumo_lwre


def crossroads(controller, *, throughs=(2, 6, 8, 4), lefts=(0, 0, 0, 0), **changes):
    """Return a junction whose approaches EB, WB, NB and SB have these phases. `changes` add records to a column."""
    volumes = ((40, 200, 30), (40, 180, 30), (30, 110, 20), (30, 100, 20))
    lanes = {}
    for heading, own, through, left in zip(("EB", "WB", "NB", "SB"), volumes, throughs, lefts, strict=True):
        lanes |= approach(heading, own, through, left=left)
    changed = {column: {**lanes.get(column, {}), **records} for column, records in changes.items()}
    return Crossroads("Side Street", lanes | changed, controller)


def agencies():
    """One junction for each kind of controller, by a name for it."""
    eight, walks = (5, 1, 3, 7), {"Walk": {4: 6, 8: 6}, "DontWalk": {4: 12, 8: 12}}
    side = [{3: 13, 4: 25}, {7: 13, 8: 25}]
    two_phases = {"throughs": (1, 1, 2, 2)}
    return {
        "eight phases": crossroads(
            Controller([[{1: 15, 2: 27}, {5: 13, 6: 29}], side], start=17.5, referenced_to=0, records=walks),
            lefts=eight,
        ),
        "lead-lag": crossroads(
            Controller([[{2: 27, 1: 15}, {5: 14, 6: 28}], side], start=61, referenced_to=1, records=walks), lefts=eight
        ),
        "one ring": crossroads(Controller([[{1: 45, 2: 35}]], start=9, reference=(1,)), **two_phases),
        "pretimed": crossroads(
            Controller([[{1: 33.3, 2: 34.2}]], start=50.2, kind=PRETIMED, reference=(1,), also_runs=(5,)), **two_phases
        ),
        "run by another": crossroads(None, **two_phases),
        "three barriers": crossroads(
            Controller([[{2: 36}, {6: 36}], [{4: 22}], [{8: 22}]], start=30, referenced_to=2, kind=COORDINATED)
        ),
        "sixteen phases": crossroads(
            Controller([[{9: 14, 10: 30}, {13: 14, 14: 30}], [{12: 26}, {16: 26}], [{11: 10}]], reference=(10, 14)),
            throughs=(10, 14, 16, 12),
            lefts=(13, 9, 0, 0),
            PED={"Phase1": 11},
        ),
        "free": crossroads(Controller([[{1: 15, 2: 30}, {6: 45}], [{4: 30}, {8: 30}]], kind=FREE), lefts=(0, 1, 0, 0)),
        "side street coordinated": crossroads(
            Controller([[{2: 30}, {6: 30}], [{4: 36, 3: 14}, {7: 14, 8: 36}]], start=44, reference=(4, 8)),
            lefts=(0, 0, 3, 7),
        ),
        "lagging side turns": crossroads(
            Controller([[{2: 40}, {6: 40}], [{4: 26, 3: 14}, {8: 26, 7: 14}]], start=70), lefts=(0, 0, 3, 7)
        ),
        "walkers": crossroads(
            Controller([[{2: 45}, {6: 45}], [{4: 35}, {8: 35}]], start=5, records=walks), NBR={"Peds": 120}
        ),
    }


@pytest.fixture(scope="session")
def intids():
    return {name: str(n) for n, name in enumerate(agencies(), start=1)}


@pytest.fixture(scope="session")
def agency_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("synchro") / "agencies.csv"
    path.write_text(synchro_text(list(agencies().values())))
    return path


@pytest.fixture(scope="session")
def agency_scenario(agency_file):
    """The configuration that is built from it, with 10 minutes of warm-up and a quarter of an hour."""
    return sumo_lwre.build(agency_file, output=agency_file.parent / "built", warm_up=600, peak_quarter=True).scenario


@pytest.fixture(name="crossroads")
def crossroads_fixture():
    return crossroads
