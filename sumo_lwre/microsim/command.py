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
from sumo_lwre.microsim.mirror import with_every_device, with_flows_ended
from sumo_lwre.microsim.older_sumo import traffic_attributes
from sumo_lwre.microsim.timeline import Stretch, Timeline
from sumo_lwre.model.circles import in_circles, substance
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.goals import POLLUTANTS
from sumo_lwre.model.outside_programs import OutsidePrograms
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal

STEP_LOG = 20  # steps between SUMO's signs of life
# Options of the scenario that would change the seed, the units, the file names or the formats that we read.
_OVERRULED = ("random", "emissions.volumetric-fuel", "human-readable-time", "output-suffix", "no-step-log")
_OVERRULED_FAMILIES = ("output.", "vehroute-output", "device.vehroute.", "save-state.", "summary-output")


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
    The `service` at each signal needs the traffic too. With `whole_trips`, the run follows the window's vehicles to
    their arrival, which gives `Recording.whole`.
    """

    interval: float = 60.0
    emissions: bool = True
    journeys: bool = False
    traffic: bool = True
    approaches: bool = False
    service: bool = False
    whole_trips: bool = False

    @property
    def routes(self) -> bool:
        """Whether each vehicle's route and times are needed. On whole trips, they tell whose an edge's totals are."""
        apportions = self.whole_trips and (self.traffic or self.emissions)
        return self.journeys or self.approaches or self.service or apportions


def sumo_arguments(
    scenario: Scenario, plan: Plan, folder: Path, seed: int, wanted: Recorders, additional: Sequence[Path] = ()
) -> list[str]:
    """The arguments that follow the binary's name. SUMO must start with `folder` as its working directory.

    Writes the plan and the recorders into `folder`, where every output lands, the scenario's own too.
    `additional` files are loaded last.
    """
    scenario = with_every_device(scenario, folder / "inputs")
    timeline = Timeline.of(scenario, whole_trips=wanted.whole_trips)
    if timeline.follows:
        scenario = with_flows_ended(scenario, folder / "ended")
    ours = [run_file(folder, "recorders")]
    recorders = _edge_recorders(folder, wanted, timeline)
    if wanted.journeys:
        recorders += _lane_recorder(scenario, folder, timeline) + _crossing_recorder(scenario, folder, timeline)
    if wanted.journeys or wanted.service:
        recorders += _state_recorder(scenario.signals if wanted.service else responsive(scenario, plan), folder)
    squares = _squares(scenario, folder) if wanted.emissions else {}
    recorders += "".join(f'<poly id="{name}" shape="{shape}" color="yellow"/>' for name, shape in squares.items())
    ours[0].write_text(f"<additional>{recorders}</additional>", encoding="utf-8")
    if plan.timings:
        ours.append(run_file(folder, "programs"))
        ours[1].write_text(programs_xml(scenario, plan), encoding="utf-8")
    elif isinstance(plan, OutsidePrograms):
        ours.append(run_file(folder, "programs"))
        ours[1].write_bytes(plan.content)
    options = {
        name: value
        for name, value in listable_options(scenario.options, scenario.other_files, folder).items()
        if name not in _OVERRULED and not name.startswith(_OVERRULED_FAMILIES)
    }
    options |= {
        "net-file": file_list([scenario.net], folder),
        "additional-files": file_list([*scenario.additional, *ours, *additional], folder),
        "begin": str(timeline.start),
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
        # Even at 0 the device's random number is drawn, so the scenario's other devices go to the same vehicles.
        "device.emissions.probability": "1" if wanted.whole_trips and wanted.emissions else "0",
    }
    if scenario.routes:
        options["route-files"] = file_list(scenario.routes, folder)
    if squares:
        options = {name: value for name, value in options.items() if not name.startswith("fcd-output")}
        options |= _circle_options(scenario, folder, list(squares))
    options |= _ending_options(scenario, folder, timeline)
    if not timeline.is_window_alone:  # the statistics have only the teleports of the whole run
        options["summary-output"] = run_file(folder, "counts").name
        options["summary-output.period"] = str(timeline.count_period)
    if wanted.routes:
        options["vehroute-output"] = run_file(folder, "routes").name
        options |= {f"vehroute-output.{flag}": "true" for flag in ("write-unfinished", "last-route", "exit-times")}
    return [word for name, value in options.items() for word in (f"--{name}", value)]


def _squares(scenario: Scenario, folder: Path) -> dict[str, str]:
    """Return, by id, the shape of a square around each circle. SUMO reports only the vehicles within these."""
    squares = {}
    for n, circle in enumerate(dict.fromkeys(in_circles(scenario.local_pollutants).values())):
        (x, y), half = circle.centre(scenario.roads) or (0.0, 0.0), circle.metres + 1
        corners = ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))
        shape = " ".join(f"{x + east * half:.2f},{y + north * half:.2f}" for east, north in corners)
        squares[f"lwre-{folder.name}-circle-{n}"] = shape
    return squares


def _circle_options(scenario: Scenario, folder: Path, squares: Sequence[str]) -> dict[str, str]:
    """Return the options under which SUMO writes each vehicle's place and emissions within the squares."""
    pollutants = dict.fromkeys(map(substance, scenario.local_pollutants))
    return {
        "fcd-output": run_file(folder, "circles").name,
        "fcd-output.attributes": ",".join(["x", "y", "lane", *pollutants]),
        "fcd-output.filter-shapes": ",".join(squares),
        "emission-output.precision": "6",  # an idling car emits hundredths of a mg/s of some pollutants
    }


def _ending_options(scenario: Scenario, folder: Path, timeline: Timeline) -> dict[str, str]:
    """Return the run's end, and the states to save at the window's.

    Only a saved state tells where the vehicles that never entered wanted to go, and what each had lost by then.
    SUMO saves it before a step, and a flow makes the vehicles that were due in the last second only in that step.
    So the list of those to wait for comes from the next state.
    """
    if timeline.end is None:
        return {}
    if timeline.follows:
        states = {"state": timeline.end, "next-state": timeline.end + timeline.step}
    else:
        states = {"state": max(timeline.start, timeline.end - timeline.step)}
    return {
        "end": str(timeline.until if timeline.follows else scenario.end),
        "save-state.times": ",".join(f"{time:.3f}" for time in states.values()),
        "save-state.files": ",".join(run_file(folder, name).name for name in states),
        "save-state.precision": "6",
        "save-state.transportables": str(timeline.follows and scenario.has_persons).lower(),
    }


def _lane_recorder(scenario: Scenario, folder: Path, timeline: Timeline) -> str:
    """Counts by lane, only where the choice of lane decides a capacity: each recorded lane slows the run."""
    held = {way.from_edge for way in scenario.roads.connections if way.signal or way.yields_to}
    edges = sorted(edge for edge in held if len(scenario.roads.edges[edge].lanes) > 1)
    if not edges:
        return ""
    return (
        f'<laneData id="lwre-{folder.name}-lanes" file="{run_file(folder, "lanes").name}" '
        f'edges={quoteattr(" ".join(edges))} excludeEmpty="true" writeAttributes="left" {_once(timeline)}/>'
    )


def _crossing_recorder(scenario: Scenario, folder: Path, timeline: Timeline) -> str:
    loaded = not is_true(scenario.options.get("no-internal-links", ""))  # crossings are internal links
    if not (scenario.has_persons and scenario.roads.crossings and loaded):
        return ""
    edges = dict.fromkeys(crossing.edge for crossing in scenario.roads.crossings)
    return (
        f'<edgeData id="lwre-{folder.name}-crossings" file="{run_file(folder, "crossings").name}" detectPersons="walk" '
        f'edges={quoteattr(" ".join(edges))} withInternal="true" excludeEmpty="true" writeAttributes="entered" '
        f"{_once(timeline)}/>"
    )


def responsive(scenario: Scenario, plan: Plan) -> list[Signal]:
    """The signals whose switches the plan does not foretell."""

    def responds(signal: Signal) -> bool:
        timing = plan.timings.get(signal.id)
        return controller_of(signal, timing).responds or (timing is None and bool(signal.schedule))

    return list(filter(responds, scenario.signals))


def _state_recorder(signals: Sequence[Signal], folder: Path) -> str:
    name = run_file(folder, "shown").name
    return "".join(
        f'<timedEvent type="SaveTLSSwitchStates" source={quoteattr(signal.id)} dest="{name}"/>' for signal in signals
    )


def _edge_recorders(folder: Path, wanted: Recorders, timeline: Timeline) -> str:
    traffic = traffic_attributes("density overlapDensity distance left arrived timeLoss")
    recorders = {"traffic": ("", traffic)} if wanted.traffic else {}
    if wanted.emissions:
        recorders["emissions"] = ('type="emissions" ', " ".join(["sampledSeconds", *(f"{p}_abs" for p in POLLUTANTS)]))
    rows = (
        f'<edgeData id="lwre-{folder.name}-{name}-{number}" {kind}file="{run_file(folder, name).name}" '
        f'{_times(stretch)} withInternal="true" excludeEmpty="true" writeAttributes="{attributes}"/>'
        for name, (kind, attributes) in recorders.items()
        for number, stretch in enumerate(timeline.stretches(wanted.interval))
    )
    return "".join(rows)


def _times(stretch: Stretch) -> str:
    end = "" if stretch.end is None else f' end="{stretch.end:.3f}"'
    return f'begin="{stretch.begin:.3f}"{end} period="{stretch.period}"'


def _once(timeline: Timeline) -> str:
    """The attributes of a recorder that writes one total for the window."""
    if timeline.end is None:
        return f'begin="{timeline.begin:.3f}"'
    return _times(Stretch(timeline.begin, timeline.end, round(timeline.end - timeline.begin, 3)))
