"""Field programs that are easily misread. Each plan among the cases was stored by the second release."""

import json
import xml.etree.ElementTree as ET
from itertools import groupby, pairwise
from pathlib import Path

import pytest

from sumo_lwre import InputError
from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.ruled_signals import under_rules
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.plan import Period, Plan, Timing
from sumo_lwre.model.plan_file import plan_json, read_plan
from sumo_lwre.model.rules import Rules
from sumo_lwre.model.safety import with_yellow_trap
from sumo_lwre.model.signals import stretched
from sumo_lwre.report.settings import programs_of
from sumo_lwre.report.sheets.timing_table import timing_table
from sumo_lwre.runtime.progress import silent
from sumo_lwre.search.styles import Style, in_style, menu
from sumo_lwre.search.transitions import joined

CASES = Path(__file__).resolve().parents[2] / "cases" / "controllers"
OPPOSING = {2: 7, 5: 10, 8: 1, 11: 4}  # each left turn's link, and that of the through traffic that it waits for


class Case:
    """One junction, J, with the program of a case."""

    def __init__(self, folder, load, plain_sumo, name, *, routes="busy", edit=("", ""), end=900, begin=None):
        program = (CASES / f"{name}.add.xml").read_text().replace(*edit)
        net = "walkers" if routes == "walkers" else "rings" if "NEMA" in program else "stages"
        (folder / "g.add.xml").write_text(program)
        values = {"net-file": CASES / f"{net}.net.xml", "route-files": CASES / f"{routes}.rou.xml", "end": end}
        rows = "".join(f'<{key} value="{value}"/>' for key, value in values.items())
        self.config = folder / "g.sumocfg"
        self.config.write_text(f'<configuration>{rows}<additional-files value="g.add.xml"/></configuration>')
        self.scenario, self._name, self._plain_sumo = load(self.config, begin=begin), name, plain_sumo
        self.signal = self.scenario.signals[0]

    def stored(self):
        return read_plan(CASES / f"{self._name}.json", self.scenario)

    def plans(self, row=None, **rules):
        """Return a plan in each style that `optimize` may choose under these rules."""
        scenario = under_rules(self.scenario, Rules(**rules), "splits", silent)
        signal = scenario.signals[0]
        nominal = Timing.periodic(stretched(signal, row or signal.durations, sum(row or signal.durations)), 0, 0)
        timings = (in_style(signal, nominal, style, scenario) for style in menu(signal, "auto") if style.mode != "own")
        plans = [Plan({"J": timing}) for timing in timings if timing]
        assert plans
        return plans

    def sheet(self, plan):
        """Return the rows of the printed table by (program, setting), from the cycle on."""
        table = timing_table(programs_of(self.signal, plan, self.scenario, self.scenario.end))
        return {tuple(row.values[:2]): list(row.values[3:]) for row in table.rows}

    def parameters(self, plan):
        logics = ET.fromstring(programs_xml(self.scenario, plan)).iter("tlLogic")
        return [{param.get("key"): param.get("value") for param in logic.iter("param")} for logic in logics]

    def shown(self, plan, *words):
        return self._plain_sumo(self.config, *words, programs=programs_xml(self.scenario, plan)).states["J"]


@pytest.fixture
def case(tmp_path, load, plain_sumo):
    return lambda name, **options: Case(tmp_path, load, plain_sumo, name, **options)


def greens(states, link):
    """Return the start and the end of each whole green of a link."""
    changes = [next(rows) for _, rows in groupby(states.items(), lambda row: row[1][link] == "G")]
    return [(start, end) for (start, state), (end, _) in pairwise(changes[1:]) if state[link] == "G"]


def traps(states):
    return sum(
        before[turn] + after[turn] == "gy" and after[through] == "G"
        for before, after in pairwise(states.values())
        for turn, through in OPPOSING.items()
    )


def test_walkers_keep_their_time_at_a_phase_on_maximum_recall(case):
    junction = case("maxrecall-walkers", routes="walkers", end=400)
    shortest = junction.plans([phase.shortest for phase in junction.signal.phases])[0]
    shown = junction.shown(shortest)
    assert min(end - start for link in range(12, 16) for start, end in greens(shown, link)[1:]) in range(11, 16)


def test_a_stored_plan_that_cuts_such_a_walk_opens_with_a_warning(case, tmp_path):
    without_recall = case("maxrecall-walkers", routes="walkers", edit=("maxRecall", "unused"))
    shortest = without_recall.plans([phase.shortest for phase in without_recall.signal.phases])[0]
    (tmp_path / "plan.json").write_text(plan_json(shortest, without_recall.scenario))
    said = []
    assert read_plan(tmp_path, case("maxrecall-walkers", routes="walkers").scenario, said.append) == shortest
    assert any("phase 4 has a green of" in line and "under 11 s" in line for line in said)


@pytest.mark.parametrize(("name", "routes"), [("trap-permissive-only", "busy"), ("trap-free-backup", "quiet-side")])
def test_a_new_yellow_trap_is_found_and_is_made_only_with_flashing_arrows(case, name, routes):
    junction = case(name, routes=routes)
    stored, signals = junction.stored(), junction.scenario.signals
    assert traps(junction.shown(stored)) >= traps(junction.shown(Plan())) + 5
    assert with_yellow_trap(stored, signals) == ["J"]
    assert not any(with_yellow_trap(plan, signals) for plan in junction.plans())
    assert any(with_yellow_trap(plan, signals) for plan in junction.plans(flashing_yellow_arrows=True))


def test_no_sequence_that_may_be_chosen_shows_a_trap_in_sumo(case):
    """With the side street on recall, SUMO never backs up, and so the signal may run free too."""
    junction = case("trap-free-backup", edit=('"minRecall" value="2,6"', '"minRecall" value="2,4,6,8"'), end=500)
    controls = {
        (plan.timings["J"].control.sequence, plan.timings["J"].control.coordinated): plan for plan in junction.plans()
    }
    assert {coordinated for _, coordinated in controls} == {False, True}
    assert [traps(junction.shown(plan)) for plan in controls.values()] == [0] * len(controls)


def test_a_fixed_time_program_has_its_own_traps(case):
    lagging_turn = '<phase duration="4" state="rrryyyrrrGGg"/><phase duration="8" state="rrrrrrrrrGGG"/>'
    ending = '<phase duration="4" state="rrrrrrrrryyy"/>'
    junction = case("waut-before-window", edit=('<phase duration="4" state="rrryyyrrryyy"/>', lagging_turn + ending))
    assert {trap.turn for trap in controller_of(junction.signal).yellow_traps()} == {5}
    assert traps(junction.shown(Plan(), "-e", 100))
    assert not with_yellow_trap(junction.plans()[0], [junction.signal])


def test_turns_that_are_named_at_the_barrier_lag(case):
    junction = case("own-side-lags")
    before, after = junction.sheet(Plan()), junction.sheet(junction.stored())
    assert before["", "Role"][2:] == [None, "coord.", "lags", None, None, "coord.", "lags", None]
    assert "lags" not in after["", "Role"]
    assert after["", "Split"][2:] == [24, 24, 24, 42] * 2
    (written,) = junction.parameters(junction.stored())
    assert [written[key] for key in ("ring1", "ring2", "barrierPhases")] == ["1,2,3,4", "5,6,7,8", "4,8"]
    assert not with_yellow_trap(junction.stored(), [junction.signal])


def test_the_throughs_are_coordinated_where_a_turn_lags_in_free_running(case):
    junction = case("own-lead-lag-free")
    coordinated = [plan for plan in junction.plans() if plan.timings["J"].control.coordinated]
    assert {junction.parameters(plan)[0]["barrier2Phases"] for plan in coordinated} == {"2,6"}
    assert junction.sheet(coordinated[0])["", "Role"][2:] == [None, "coord.", None, None] * 2
    assert {junction.parameters(plan)[0]["ring1"] for plan in junction.plans(keep_sequence=True)} == {"2,1,3,4"}
    with pytest.raises(InputError, match="SUMO cannot coordinate"):
        junction.plans(keep_sequence=True, common_cycle=True)


def test_a_stored_plan_that_coordinates_a_turn_runs_as_it_did(case):
    junction = case("own-lead-lag-free")
    released = ET.parse(CASES / "own-lead-lag-free.released.xml").find("tlLogic")
    written = ET.fromstring(programs_xml(junction.scenario, junction.stored())).find("tlLogic")
    assert written.attrib == released.attrib
    assert sorted(sorted(child.items()) for child in written) == sorted(sorted(child.items()) for child in released)


def test_keep_sequence_keeps_a_ring_whose_turn_lags_alone(case, tmp_path):
    junction = case("keep-sequence", end=500)
    plans = junction.plans(keep_sequence=True)
    assert {(own["ring1"], own["ring2"]) for plan in plans for own in junction.parameters(plan)} == {
        ("1,2,4,3", "5,6,7,8")
    }
    assert greens(junction.shown(plans[0]), 8), "SUMO never serves the lagging turn"
    (tmp_path / "plan.json").write_text(plan_json(plans[0], junction.scenario))
    assert read_plan(tmp_path, junction.scenario) == plans[0]


def test_format_3_stays_readable(case):
    junction, path = case("keep-sequence"), CASES.parents[1] / "model" / "plan-v3.json"
    plan = read_plan(path, junction.scenario)
    assert junction.parameters(plan)[0]["ring1"] == "1,2,4,3"
    assert json.loads(plan_json(plan, junction.scenario)) == json.loads(path.read_text())


@pytest.mark.parametrize(("begin", "end"), [(300, 900), (0, 150)])
def test_a_plan_outlasts_a_switch_outside_its_window(case, begin, end):
    junction = case("waut-before-window", begin=begin, end=end)
    shown = junction.shown(Plan({"J": Timing.periodic((13, 4, 11, 4), 0, begin)}), "-e", 500)
    assert {end - start for start, end in greens(shown, 4)} == {13}


def test_each_program_of_a_day_keeps_the_recalls_of_the_one_that_it_replaces(case):
    junction = case("waut-nema-recall", end=1800)
    signal, scenario = junction.signal, junction.scenario
    nominals = (Timing.periodic(stretched(signal, signal.durations, cycle), 0, 0) for cycle in (70, 90))
    early, late = (in_style(signal, nominal, Style("coordinated"), scenario) for nominal in nominals)
    day = Plan({"J": joined(signal, {1: early, 2: late}, [Period(0, 1), Period(900, 2)], 1800)})
    first, *_, last = junction.parameters(day)
    assert (first["minRecall"], first.get("maxRecall")) == ("2,6", None)
    assert (last["minRecall"], last["maxRecall"]) == ("2,4,6,8", "4,8")
    assert junction.sheet(day)["plan 2", "Recall"][2:] == ["none", "min", "none", "max"] * 2
    assert junction.parameters(Plan({"J": early}))[0]["maxRecall"] == "4,8"


def test_two_timings_cannot_share_the_number_of_a_plan(case, tmp_path):
    junction = case("lane-max-gap", end=2400)
    timings = {n: Timing.periodic((green, 4, 20, 4), 0, 0) for n, green in ((1, 20), (2, 30), (3, 40))}
    day = joined(junction.signal, timings, [Period(0, 1), Period(800, 2), Period(1600, 3)], 2400)
    text = plan_json(Plan({"J": day}), junction.scenario)
    (tmp_path / "plan.json").write_text(text.replace('"plan": 3', '"plan": 2'))
    with pytest.raises(InputError, match="two different timings have the number of plan 2"):
        read_plan(tmp_path, junction.scenario)


def test_a_table_of_minimum_greens_leaves_the_general_one_to_the_other_phases(case):
    rules = Rules(min_green=12, signal={"J": {"min_green": {0: 20}}})
    (signal,) = under_rules(case("lane-max-gap").scenario, rules, "splits", silent).signals
    assert [phase.shortest for phase in signal.phases] == [20, 4, 12, 4]


def test_a_coordinated_program_has_the_cycle_of_its_parameter(case):
    junction = case("own-cycletime")
    assert junction.sheet(Plan())["", "Nominal green"] == [90, 10, 50, 32]
    assert junction.signal.cycle == 90


def test_a_program_with_its_own_logic_stays_coordinated(case):
    junction = case("custom-stays-coordinated", end=600)
    for plan in (junction.stored(), junction.plans((6, 4, 60, 4))[-1]):
        assert controller_of(junction.signal, plan.timings["J"]).name == "actuated, coordinated"
        assert junction.sheet(plan)["", "Nominal green"][:2] == [90, 10]
        assert {(10 + 50 - end) % 90 for _, end in greens(junction.shown(plan), 4)[1:]} <= {0, 1}


def test_the_sheet_gives_the_gaps_of_the_lanes(case):
    junction = case("lane-max-gap")
    assert junction.sheet(Plan())["", "Passage time"][2:] == [6, 6]
    # The plan's jam threshold brings in the loops of the turning lanes, which have its gap of 2 s.
    assert junction.sheet(junction.stored())["", "Passage time"][2:] == ["2\N{EN DASH}6"] * 2


def test_a_type_170_offset_marks_the_start_of_yellow(case):
    junction = case("type170-offset", end=500)
    for plan in (Plan(), junction.stored()):
        (running,) = programs_of(junction.signal, plan, junction.scenario, 500)
        assert "yellow" in running.settings.reference
        assert junction.sheet(plan)["", "Split"][:2] == [114, 14]
    assert {end % 114 for _, end in greens(junction.shown(Plan()), 4)[1:]} == {14}


def test_each_program_of_a_waut_has_its_own_yellow_on_the_sheet(case):
    day_yellow = '<phase duration="40" state="rrrGGgrrrGGg" /><phase duration="4"'
    sheet = case("waut-before-window", edit=(day_yellow, day_yellow[:-2] + '5"')).sheet(Plan())
    assert (sheet["night", "Yellow"][2:], sheet["day", "Yellow"][2:]) == ([4, 4], [5, 4])


@pytest.mark.parametrize(("name", "offset"), [("own-side-lags", 0), ("keep-sequence", 0), ("type170-offset", 20)])
def test_the_offset_of_an_own_nema_program_is_that_of_its_file(case, name, offset):
    assert controller_of(case(name).signal).offset == offset


def test_free_running_can_keep_a_short_stage_short(case):
    """A turn's stage of 6 s gets at most 12 s, while the main green may double."""
    controls = [plan.timings["J"].control for plan in case("lane-max-gap").plans((20, 4, 6, 4))]
    free = [control for control in controls if control and control.runs_free and control.gap == 2]
    assert (40, 12) in [(control.most[0], control.most[2]) for control in free]
