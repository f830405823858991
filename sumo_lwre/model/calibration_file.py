"""calibration.json: a calibration, tied to the network and the fleet that it was made for."""

from __future__ import annotations

import hashlib
import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from sumo_lwre.model.calibration import Calibration, EdgeFit
from sumo_lwre.model.emission_fleet import OWN_FLEET, fleet_fingerprint, fleet_name
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import POLLUTANTS
from sumo_lwre.model.relation import Form, Piece, Relation
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.stored import Stored, read_stored

FORMAT_VERSION = 3

Coefficients = Annotated[tuple[float, ...], Field(min_length=2, max_length=8)]
Grams = Annotated[float, Field(ge=0)]


class _Piece(Stored):
    nominal: Coefficients
    lower: Coefficients
    upper: Coefficients

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if not len(self.lower) == len(self.nominal) == len(self.upper):
            raise ValueError("nominal, lower and upper must be equally long")
        if not all(low <= fit <= high for low, fit, high in zip(self.lower, self.nominal, self.upper, strict=True)):
            raise ValueError("each nominal coefficient must lie between lower and upper")
        return self


class _Relation(Stored):
    form: Form
    pieces: tuple[_Piece, ...] = Field(min_length=1, max_length=8)
    sigma: tuple[Annotated[float, Field(ge=1)], ...]
    budget_intercept: bool
    per_vehicle: Grams
    per_stop: Grams = 0.0  # format 1 has no term in stops

    @model_validator(mode="after")
    def _shaped(self) -> Self:
        if self.form in ("affine", "polynomial") and len(self.pieces) != 1:
            raise ValueError(f"the {self.form} form has one piece")
        if self.form != "polynomial" and any(len(piece.nominal) != 2 for piece in self.pieces):
            raise ValueError(f"a piece of the {self.form} form has two coefficients")
        if len(self.sigma) != (len(self.pieces) if self.form == "concave" else 1):
            raise ValueError("the concave form has a sigma for each piece, the others have one")
        return self

    def build(self) -> Relation:
        pieces = tuple(Piece(piece.nominal, piece.lower, piece.upper) for piece in self.pieces)
        return Relation(self.form, pieces, self.sigma, self.budget_intercept, self.per_vehicle, self.per_stop)


class _EdgeFit(Stored):
    relation: _Relation
    grams: Grams
    delay_grams: Grams
    pooled: bool
    r2: float | None
    occupancy_r2: float | None
    coverage: Annotated[float, Field(ge=0, le=1)] | None
    errors_g: tuple[float, ...]

    def build(self) -> EdgeFit:
        return EdgeFit(self.relation.build(), **self.model_dump(exclude={"relation"}))


class _Network(Stored):
    network: str
    fingerprint: str
    fleet: str = OWN_FLEET  # before format 3, there was no other
    fleet_fingerprint: str | None = None


class _File(Stored):
    format_version: Literal[1, 2, 3]
    made_for: _Network
    interval: float = Field(ge=1)
    runs: int = Field(ge=1)
    fits: dict[str, dict[str, _EdgeFit]]


def _fingerprint(scenario: Scenario) -> str:
    """Of what a relation depends on. Moving, renaming or compressing the network, or retiming it, changes nothing."""
    edges = sorted(
        (edge.id, f"{edge.length:.1f}", [f"{lane.speed:.1f}" for lane in edge.lanes])
        for edge in scenario.roads.edges.values()
    )
    return hashlib.sha256(json.dumps(edges).encode()).hexdigest()[:16]


def calibration_json(calibration: Calibration, scenario: Scenario) -> str:
    """The file's text, with one line for each edge and pollutant."""
    head = {
        "format_version": FORMAT_VERSION,
        "made_for": {
            "network": scenario.net.name,
            "fingerprint": _fingerprint(scenario),
            "fleet": fleet_name(scenario),
            "fleet_fingerprint": fleet_fingerprint(scenario),
        },
        "interval": calibration.interval,
        "runs": calibration.runs,
    }
    blocks = []
    for pollutant, fits in calibration.fits.items():
        rows = (f"      {json.dumps(edge)}: {json.dumps(asdict(fit), allow_nan=False)}" for edge, fit in fits.items())
        blocks.append(f"    {json.dumps(pollutant)}: {{\n" + ",\n".join(rows) + "\n    }")
    return json.dumps(head, indent=2).removesuffix("\n}") + ',\n  "fits": {\n' + ",\n".join(blocks) + "\n  }\n}\n"


def read_calibration(path: str | Path, scenario: Scenario) -> Calibration:
    """A calibration of this network, with a relation for every pollutant and edge. Raises `InputError` otherwise."""
    stored = read_stored(path, _File, kind="calibration", version=FORMAT_VERSION)
    again = "Run `sumo-lwre calibrate` on this scenario."
    if stored.made_for.fingerprint != _fingerprint(scenario):
        raise InputError(
            f"{path}: was made for another network ('{stored.made_for.network}'):"
            f" the edges, lanes or speed limits of {scenario.net.name} differ. {again}"
        )
    edges, faults = scenario.roads.edges, []
    for pollutant in POLLUTANTS:
        fits = stored.fits.get(pollutant, {})
        if missing := [edge for edge in edges if edge not in fits]:
            faults.append(f"{path}: has no {pollutant} fit for {len(missing)} edge(s), such as '{missing[0]}'. {again}")
        if any(len(fit.errors_g) not in (0, stored.runs) for fit in fits.values()):
            faults.append(
                f"{path}: a {pollutant} fit's errors_g does not have one value for each of {stored.runs} runs"
            )
    if faults:
        raise InputError(*faults)
    built = {pollutant: {edge: stored.fits[pollutant][edge].build() for edge in edges} for pollutant in POLLUTANTS}
    return Calibration(stored.interval, stored.runs, built, _other_fleet(Path(path).name, stored.made_for, scenario))


def _other_fleet(name: str, made_for: _Network, scenario: Scenario) -> str:
    """Return a warning if the calibration is known to be of another fleet, and else nothing."""
    if made_for.fleet_fingerprint == fleet_fingerprint(scenario) or not (made_for.fleet_fingerprint or scenario.fleet):
        return ""
    here = fleet_name(scenario)
    difference = (
        f"not for {here}" if here != made_for.fleet else "whose emission classes or shares were not those of now"
    )
    return (
        f"{name} was made for another fleet: for {made_for.fleet}, {difference}."
        " Its relations may not fit these vehicles; run `sumo-lwre calibrate` with this fleet."
    )
