"""All faults come together, and a network alone finds or makes its demand."""

import random
import re
import shutil
from collections import defaultdict

import pytest

from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan

CASES = 80
JUNK = (
    "",
    " ",
    "0",
    "-1",
    "0.5",
    "99",
    "1e308",
    "1e-308",
    "nan",
    "x y",
    "1,2",
    "A0",
    ":A0_0_0",
    "internal",
    "off",
    "NEMA",
)
RICH_DEMAND = """
<vTypeDistribution id="mix"><vType id="k" vClass="bus" length="9" speedFactor="norm(1,0.1)"/></vTypeDistribution>
<routeDistribution id="d"><route id="r" edges="left0A0 A0B0" probability="1"/></routeDistribution>
<interval begin="0" end="99"><flow id="i" route="d" number="4" type="mix"/></interval>
<flow id="f" from="left0A0" via="A0B0" to="B0right0" begin="5" period="9"/>
<flow id="g" from="left0A0" to="B0right0" begin="5" end="70" vehsPerHour="90"/>
<vehicle id="v" depart="9"><route edges="left0A0 A0top0"/><stop busStop="s" duration="5" until="80"/></vehicle>
"""
RICH_ADDITIONAL = f"""
<busStop id="s" lane="A0top0_1"/>
<tlLogic id="A0" type="actuated" programID="p" offset="4">
<phase state="{"G" * 20}" duration="9" minDur="4" maxDur="20" next="1"/><phase state="{"rG" * 10}" duration="9"/>
</tlLogic>
<WAUT id="w" refTime="0" period="0" startProg="p"><wautSwitch time="900" to="0"/></WAUT>
<wautJunction wautID="w" junctionID="A0"/>
"""


def test_all_faults_of_all_files_come_together_and_each_once(make_config, refusal, tmp_path):
    wrong = "\n".join(f'<trip id="t{n}" depart="{n}" from="left0A" to="A0B0"/>' for n in range(100))
    config = make_config(
        f'\n{wrong}\n<flow id="east" from="left0A0" to="A0B0" period="x"/>',
        additional='<e1Detector id="d" lane="A0B0_3" pos="1" file="NUL"/>',
        options={"route-files": "g.rou.xml,gone.xml", "scale": "?"},
        folder=tmp_path,
    )
    assert refusal(config).splitlines() == [
        "g.sumocfg:1: scale is '?', which is not a number",
        "g.add.xml:1: e1Detector 'd' is on lane 'A0B0_3', which g.net.xml does not have (closest: 'A0B0_0')",
        "g.rou.xml:2: trip 't0' starts on edge 'left0A', which g.net.xml does not have (closest: 'left0A0')",
        "g.rou.xml:102: flow 'east' has period='x', which is not a time (seconds, H:M:S or D:H:M:S)",
        f"{tmp_path / 'gone.xml'}: no such file (closest: 'g.net.xml')",
    ]
    assert not (tmp_path / "out").exists()


def test_a_truncated_network_does_not_hide_faults_of_the_demand(make_config, refusal):
    config = make_config('<trip id="t" from="left0A0" to="A0B0"/>')
    net = config.with_name("g.net.xml")
    net.write_bytes(net.read_bytes()[:9000])
    first, second = refusal(config).splitlines()
    assert first.startswith("g.net.xml:")
    assert "truncated" in first
    assert second == "g.rou.xml:1: trip 't' has no 'depart'"


def test_routes_given_as_the_network_and_a_folder(tiny_config, refusal):
    assert "holds routes; give the network, and this file with -r" in refusal(tiny_config.with_name("g.rou.xml"))
    assert "is a folder" in refusal(tiny_config.parent)


def test_a_network_uses_the_configuration_beside_it_that_names_it(make_config, load, tmp_path):
    config = make_config(folder=tmp_path)
    (tmp_path / "a.sumocfg").write_text('<configuration><n value="other.net.xml"/></configuration>')
    (tmp_path / "b.sumocfg").write_text("<broken")
    shutil.copy(config, tmp_path / "c.sumocfg")
    scenario = load(tmp_path / "g.net.xml")
    assert (scenario.config, scenario.end, scenario.synthetic_demand) == (config, 300, False)
    assert "using g.sumocfg" in scenario.notes[0]
    assert "'c.sumocfg'" in scenario.notes[0]
    assert load(tmp_path / "g.net.xml", routes=tmp_path / "g.rou.xml").config is None


def test_a_fault_under_a_configuration_that_was_not_named_says_so(make_config, refusal):
    net = make_config(options={"route-files": "gone.xml"}).with_name("g.net.xml")
    assert "g.sumocfg was read because it names g.net.xml" in refusal(net)


def test_no_damage_to_one_value_gives_anything_but_a_source_or_a_refusal(make_config, load):
    config = make_config(
        RICH_DEMAND, additional=RICH_ADDITIONAL, netgenerate=["--sidewalks.guess", "--crossings.guess"]
    )
    texts = {path: path.read_text() for path in sorted(config.parent.iterdir())}
    rng, refused = random.Random(0), 0
    for _ in range(CASES):
        path, text = rng.choice(list(texts.items()))
        values = defaultdict(list)
        for found in re.finditer(r' (\w+)="[^"]*"', text[max(0, text.find("<net ")) :]):
            values[found[1]].append(found[0])
        name = rng.choice(list(values))
        path.write_text(text.replace(rng.choice(values[name]), rng.choice(["", *(f' {name}="{j}"' for j in JUNK)]), 1))
        try:
            programs_xml(load(config), Plan())
        except InputError as error:
            refused += 1
            assert re.search(r"\.(xml|sumocfg)|no such file", str(error)), error
        path.write_text(text)
    assert 0.2 < refused / CASES < 0.8


@pytest.fixture
def net_alone(make_config):
    def make(*netgenerate):
        config = make_config(netgenerate=netgenerate)
        config.unlink()
        return config.with_name("g.net.xml")

    return make


def test_synthetic_demand_is_seeded_announced_and_overwrites_nothing(net_alone, load, tmp_path):
    net = net_alone()
    first, again, other = load(net), load(net), load(net, seed=1)
    assert first.synthetic_demand
    assert first.notes[0].startswith("NO DEMAND WAS GIVEN")
    assert first.routes == again.routes == (tmp_path / "out" / "synthetic.rou.xml",)
    assert sorted((tmp_path / "out").iterdir()) == [*other.routes, *first.routes]
    assert 600 <= first.vehicles < 650
    assert 3500 < load(net, end=3600).last_departure < 3600


@pytest.mark.parametrize("options", ["", "-L 2 --sidewalks.guess --crossings.guess", "--grid.x-number 3"])
def test_synthetic_demand_loads_the_signals_without_jamming_them(net_alone, tool, load, tmp_path, options):
    if options.startswith("--grid"):  # a grid with no border to enter by
        tool("netgenerate", "--grid", "--grid.number", 3, "-j", "traffic_light", "-o", "closed.net.xml")
    scenario = load(
        tmp_path / "closed.net.xml" if options.startswith("--grid") else net_alone(*options.split()), end=900
    )
    recording = simulate(scenario, Plan(), seed=1, scratch=tmp_path, emissions=False)
    assert recording.due == scenario.vehicles > 150
    assert recording.teleports == 0
    assert recording.waiting < 5
    assert 10 < recording.delay < 90
