"""All faults come together, and a network alone finds or makes its demand."""

import shutil

import pytest

from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.plan import Plan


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
    source = load(tmp_path / "g.net.xml")
    assert (source.config, source.end, source.synthetic_demand) == (config, 300, False)
    assert "using g.sumocfg" in source.notes[0]
    assert "'c.sumocfg'" in source.notes[0]
    assert load(tmp_path / "g.net.xml", routes=tmp_path / "g.rou.xml").config is None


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
    assert 3500 < first.last_departure < 3600


@pytest.mark.parametrize("options", ["", "-L 2 --sidewalks.guess --crossings.guess", "--grid.x-number 3"])
def test_synthetic_demand_loads_the_signals_without_jamming_them(net_alone, tool, load, tmp_path, options):
    if options.startswith("--grid"):  # a grid with no border to enter by
        tool("netgenerate", "--grid", "--grid.number", 3, "-j", "traffic_light", "-o", "closed.net.xml")
    source = load(tmp_path / "closed.net.xml" if options.startswith("--grid") else net_alone(*options.split()), end=900)
    recording = simulate(source, Plan(), seed=1, scratch=tmp_path, emissions=False)
    assert recording.due == source.vehicles > 150
    assert recording.teleports == 0
    assert recording.waiting < 5
    assert 10 < recording.delay < 90
