"""SUMO's command line for one run, built from the scenario's fields and never from its .sumocfg."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.paths import file_list, listable_options, output_prefix
from sumo_lwre.inputs.values import is_true
from sumo_lwre.microsim.mirror import with_every_device
from sumo_lwre.model.goals import POLLUTANTS
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal

STEP_LOG = 20  # steps between SUMO's signs of life
# Options of the scenario that would change the seed, the units, the file names or the formats that we read.
_OVERRULED = ("random", "emissions.volumetric-fuel", "human-readable-time", "output-suffix", "no-step-log")
_OVERRULED_FAMILIES = ("output.", "vehroute-output", "device.vehroute.", "save-state.")


@contextmanager
def run_folder(scratch: Path) -> Iterator[Path]:
    """A new folder in `scratch` for the files of one run, removed afterwards."""
    scratch.mkdir(parents=True, exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix="run-", dir=scratch)).resolve()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def run_file(folder: Path, name: str) -> Path:
    """One of our files in a run's folder, named so that no output of the scenario can clash with it."""
    return folder / f"lwre-{folder.name}-{name}.xml"


class Recorders(NamedTuple):
    """What a run records, with totals by edge every `interval` seconds.

    Without `traffic`, which is quicker, the distances, counts and time losses by edge are zero.
    The `service` at each signal needs the traffic too.
    """

    interval: float = 60.0
    emissions: bool = True
    journeys: bool = False
    traffic: bool = True
    approaches: bool = False
    service: bool = False

    @property
    def routes(self) -> bool:
        return self.journeys or self.approaches or self.service


def sumo_arguments(
    scenario: Scenario, plan: Plan, folder: Path, seed: int, wanted: Recorders, additional: Sequence[Path] = ()
) -> list[str]:
    """The arguments that follow the binary's name. SUMO must start with `folder` as its working directory.

    Writes the plan and the recorders into `folder`, where every output lands, the scenario's own too.
    `additional` files are loaded last.
    """
    scenario = with_every_device(scenario, folder / "inputs")
    ours = [run_file(folder, "recorders")]
    recorders = _edge_recorders(folder, wanted)
    if wanted.journeys:
        recorders += _lane_recorder(scenario, folder) + _crossing_recorder(scenario, folder)
    if wanted.journeys or wanted.service:
        recorders += _state_recorder(scenario.signals if wanted.service else responsive(scenario, plan), folder)
    ours[0].write_text(f"<additional>{recorders}</additional>", encoding="utf-8")
    if plan.timings:
        ours.append(run_file(folder, "programs"))
        ours[1].write_text(programs_xml(scenario, plan), encoding="utf-8")
    options = {
        name: value
        for name, value in listable_options(scenario.options, scenario.other_files, folder).items()
        if name not in _OVERRULED and not name.startswith(_OVERRULED_FAMILIES)
    }
    options |= {
        "net-file": file_list([scenario.net], folder),
        "additional-files": file_list([*scenario.additional, *ours, *additional], folder),
        "begin": str(scenario.begin),
        "step-length": str(scenario.step_length),
        "seed": str(seed),
        "no-warnings": "true",
        "step-log.period": str(STEP_LOG),
        "xml-validation": "never",
        "xml-validation.net": "never",
        "xml-validation.routes": "never",
        "output-prefix": output_prefix(folder),
        "tripinfo-output": run_file(folder, "trips").name,
        "tripinfo-output.write-unfinished": "true",
        "tripinfo-output.write-undeparted": "true",
        "statistic-output": run_file(folder, "statistics").name,
        # No device is made, but its random number is drawn, so the scenario's other devices go to the
        # same vehicles as in a run that measures emissions per trip.
        "device.emissions.probability": "0",
    }
    if scenario.routes:
        options["route-files"] = file_list(scenario.routes, folder)
    if scenario.end is not None:
        # Only a saved state tells where the vehicles that never entered wanted to go.
        options["end"] = str(scenario.end)
        options["save-state.times"] = f"{_last_step(scenario, scenario.end):.3f}"
        options["save-state.files"] = run_file(folder, "state").name
    if wanted.routes:
        options["vehroute-output"] = run_file(folder, "routes").name
        options |= {f"vehroute-output.{flag}": "true" for flag in ("write-unfinished", "last-route", "exit-times")}
    return [word for name, value in options.items() for word in (f"--{name}", value)]


def _last_step(scenario: Scenario, end: float) -> float:
    steps = -(-round((end - scenario.begin) * 1000) // round(scenario.step_length * 1000))
    return scenario.begin + max(steps - 1, 0) * scenario.step_length


def _lane_recorder(scenario: Scenario, folder: Path) -> str:
    """Counts by lane, only where the choice of lane decides a capacity: each recorded lane slows the run."""
    held = {way.from_edge for way in scenario.roads.connections if way.signal or way.yields_to}
    edges = sorted(edge for edge in held if len(scenario.roads.edges[edge].lanes) > 1)
    if not edges:
        return ""
    return (
        f'<laneData id="lwre-{folder.name}-lanes" file="{run_file(folder, "lanes").name}" '
        f'edges={quoteattr(" ".join(edges))} excludeEmpty="true" writeAttributes="left"/>'
    )


def _crossing_recorder(scenario: Scenario, folder: Path) -> str:
    loaded = not is_true(scenario.options.get("no-internal-links", ""))  # crossings are internal links
    if not (scenario.has_persons and scenario.roads.crossings and loaded):
        return ""
    edges = dict.fromkeys(crossing.edge for crossing in scenario.roads.crossings)
    return (
        f'<edgeData id="lwre-{folder.name}-crossings" file="{run_file(folder, "crossings").name}" detectPersons="walk" '
        f'edges={quoteattr(" ".join(edges))} withInternal="true" excludeEmpty="true" writeAttributes="entered"/>'
    )


def responsive(scenario: Scenario, plan: Plan) -> list[Signal]:
    """The signals whose switches the plan does not foretell."""

    def responds(signal: Signal) -> bool:
        timing = plan.timings.get(signal.id)
        return bool(timing.control) if timing else signal.kind not in ("static", "off") or bool(signal.schedule)

    return list(filter(responds, scenario.signals))


def _state_recorder(signals: Sequence[Signal], folder: Path) -> str:
    name = run_file(folder, "shown").name
    return "".join(
        f'<timedEvent type="SaveTLSSwitchStates" source={quoteattr(signal.id)} dest="{name}"/>' for signal in signals
    )


def _edge_recorders(folder: Path, wanted: Recorders) -> str:
    recorders = {"traffic": ("", "density overlapDensity distance left arrived timeLoss")} if wanted.traffic else {}
    if wanted.emissions:
        recorders["emissions"] = ('type="emissions" ', " ".join(["sampledSeconds", *(f"{p}_abs" for p in POLLUTANTS)]))
    rows = (
        f'<edgeData id="lwre-{folder.name}-{name}" {kind}file="{run_file(folder, name).name}" '
        f'period="{wanted.interval}" withInternal="true" excludeEmpty="true" writeAttributes="{attributes}"/>'
        for name, (kind, attributes) in recorders.items()
    )
    return "".join(rows)
