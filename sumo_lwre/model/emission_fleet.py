"""The fuels and Euro classes that the vehicles have, as SUMO's emission classes."""

from __future__ import annotations

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from sumo_lwre.model.recording import Journey
    from sumo_lwre.model.scenario import Scenario

OWN_FLEET = "the scenario's own vehicle types"


class Engine(NamedTuple):
    """A `share` of some vehicles, from 0 to 1, has this `emission_class`. The `label` is fit for a type's id."""

    label: str
    emission_class: str
    share: float


@dataclass(frozen=True)
class EmissionFleet:
    """The `engines` of each of SUMO's vehicle classes that it covers. `source` says where the shares come from."""

    name: str
    source: str
    engines: Mapping[str, tuple[Engine, ...]]


def fleet_name(scenario: Scenario) -> str:
    return f"the fleet '{scenario.fleet.name}'" if scenario.fleet else OWN_FLEET


def fleet_fingerprint(scenario: Scenario) -> str:
    """Return a digest of the fleet's shares, and of the emission classes of the types that it does not cover."""
    covered = scenario.fleet.engines if scenario.fleet else {}
    types = {(own.vehicle_class, own.emission_class) for own in scenario.vehicle_types.values()}
    shares = {name: sorted((e.emission_class, round(e.share, 4)) for e in own) for name, own in covered.items()}
    facts = sorted(shares.items()), sorted(own for own in types if own[0] not in covered)
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:16]


def fleet_summary(scenario: Scenario, journeys: Iterable[Journey]) -> dict[str, Any]:
    """Return the fleet's name and source, and each emission class's share of these journeys, the largest first."""
    types = (scenario.vehicle_types.get(journey.vehicle_type) for journey in journeys)
    counts = Counter(own.emission_class or f"SUMO's default for {own.vehicle_class}" for own in types if own)
    return {
        "name": scenario.fleet and scenario.fleet.name,
        "source": scenario.fleet and scenario.fleet.source,
        "emission_classes": {name: count / counts.total() for name, count in counts.most_common()},
    }
