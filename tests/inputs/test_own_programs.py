"""Which program a signal starts from, and how far it may be changed."""

import xml.etree.ElementTree as ET

import pytest

from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.model.plan import Plan, Timing

NS, NS_YELLOW, EW, EW_YELLOW = "GGggrrrrGGggrrrr", "yyyyrrrryyyyrrrr", "rrrrGGggrrrrGGgg", "rrrryyyyrrrryyyy"
RED = "r" * 16


def program(*phases, attributes='type="static" programID="pm"'):
    rows = "".join(f'<phase state="{p[0]}" duration="{p[1]}" {"".join(p[2:])}/>' for p in phases)
    return f'<tlLogic id="A0" {attributes}>{rows}</tlLogic>'


PM = program((NS, 10), (NS_YELLOW, 4), (EW, 30), (EW_YELLOW, 4))


def bounds(signal):
    return [(phase.shortest, phase.longest) for phase in signal.phases]


def own_states(signal, begin, steps):
    return [signal.states[p] for p in Timing.own(signal, begin).phases(begin, steps)]


@pytest.mark.parametrize(
    "additional",
    [
        '<tlLogic id="A0" programID="0" offset="-25"/>',
        PM,
        PM + '<tlLogic id="A0" programID="0" offset="30"/>',
        program(
            (NS, "0:0:10.5"),
            (NS_YELLOW, 4),
            (EW, 30),
            (EW_YELLOW, 4),
            attributes='type="static" programID="b" offset="begin"',
        ),
        program((NS, 10), (NS_YELLOW, 4, 'next="3"'), (RED, 40), (EW, 30), (EW_YELLOW, 4)),
        program(*((state + "r", 9) for state in (NS, NS_YELLOW, EW, EW_YELLOW))),
        PM + '<WAUT id="w" refTime="0" startProg="0"><wautSwitch time="900" to="pm"/></WAUT>'
        '<wautJunction wautID="w" junctionID="A0"/>',
        PM + '<WAUT id="w" refTime="0" startProg="0"><wautSwitch time="5" to="pm"/></WAUT>'
        '<wautJunction wautID="w" junctionID="A0"/>',
    ],
    ids=["offset", "second", "offset of idle", "begin", "next", "surplus", "later WAUT", "earlier WAUT"],
)
def test_the_own_program_is_the_one_that_sumo_shows_and_can_be_replaced(make_config, load, plain_sumo, additional):
    config = make_config(additional=additional, options={"begin": 13})
    scenario = load(config)
    signal = scenario.signals[0]
    assert not signal.left_alone
    assert list(plain_sumo(config).states["A0"].values()) == own_states(signal, 13, 287)
    timing = Timing.periodic([phase.shortest for phase in signal.phases], 3, 13)
    shown = plain_sumo(config, programs=programs_xml(scenario, Plan({"A0": timing}))).states["A0"]
    assert list(shown.values()) == [signal.states[p] for p in timing.phases(13, 287)]


def test_a_second_program_in_the_network_is_the_starting_point(tiny_config, tool, load, tmp_path):
    (tmp_path / "pm.tll.xml").write_text(f"<tlLogics>{PM}</tlLogics>")
    tool("netconvert", "-s", tiny_config.with_name("g.net.xml"), "-i", "pm.tll.xml", "-o", "pm.net.xml")
    scenario = load(tmp_path / "pm.net.xml", routes=tiny_config.with_name("g.rou.xml"))
    assert (scenario.signals[0].program_id, scenario.signals[0].cycle) == ("pm", 48)
    assert [p.get("id") for p in ET.fromstring(programs_xml(scenario, Plan()))] == ["A0", "B0"]


def test_limits_of_each_kind_of_phase(make_config, load):
    phases = [
        (NS, 30, 'minDur="12" maxDur="50"'),
        ("yyggrrrryyggrrrr", 3),
        ("rrGGrrrrrrGGrrrr", 4),
        (NS_YELLOW, 3, 'minDur="2" maxDur="6"'),
        (RED, 2),
        ("rrrruuuurrrruuuu", 1),
        (EW, 20, 'minDur="20" maxDur="20"'),
        (EW, 8, 'minDur="15" maxDur="90"'),
        (EW, 9, 'minDur="0" maxDur="9"'),
        (EW_YELLOW, 3),
    ]
    config = make_config(additional=program(*phases))
    fixed = [(3, 3), (2, 2), (1, 1), (20, 20)]
    assert bounds(load(config).signals[0]) == [(12, 120), (3, 3), (4, 120), *fixed, (8, 120), (1, 120), (3, 3)]
    bound = load(config, respect_max_dur=True).signals[0]
    assert bounds(bound) == [(12, 50), (3, 3), (4, 120), *fixed, (8, 90), (1, 9), (3, 3)]


@pytest.mark.parametrize(("kind", "limit"), [("static", 136), ("actuated", 166)])
def test_a_longer_own_cycle_raises_the_limit(make_config, load, kind, limit):
    phases = (NS, 70, 'minDur="5" maxDur="100"'), (NS_YELLOW, 3), (EW, 60), (EW_YELLOW, 3)
    config = make_config(additional=program(*phases, attributes=f'type="{kind}" programID="p"'))
    assert [signal.cycle_limit for signal in load(config).signals] == [limit, 120]


def test_pedestrians_keep_their_time_to_cross_and_their_clearance(make_config, load):
    config = make_config(netgenerate=["-L", "2", "--sidewalks.guess", "--bikelanes.guess", "--crossings.guess"])
    crossings = ET.parse(config.with_name("g.net.xml")).findall("edge[@function='crossing']/lane")
    seconds = max(float(lane.get("length")) for lane in crossings) / 1.2
    for signal in load(config).signals:
        assert not signal.left_alone
        walks = [p for p, phase in enumerate(signal.phases) if "G" in phase.state[-4:]]
        assert len(walks) == 2
        for p in walks:
            assert 10 < seconds <= signal.phases[p].shortest < seconds + 1
            assert bounds(signal)[p + 1] == (5, 5)


def test_a_pedestrian_clearance_of_several_phases_survives(make_config, load):
    options = ["-L", "2", "--sidewalks.guess", "--crossings.guess"]
    phases = [(phase.state, phase.duration) for phase in load(make_config(netgenerate=options)).signals[0].phases]
    phases[1:2] = [(phases[1][0], 2), (phases[1][0], 8)]
    signal = load(make_config(netgenerate=options, additional=program(*phases))).signals[0]
    assert bounds(signal)[1:4] == [(2, 2), (8, 8), (3, 3)]


@pytest.mark.parametrize(
    "options",
    [
        "--tls.allred.time 2",
        "-L 2 --turn-lanes 1 --turn-lanes.length 40",
        "--tls.default-type actuated -L 3",
        "--tls.default-type delay_based --tls.layout incoming",
        "--sidewalks.guess --crossings.guess --tls.scramble.time 12 --lefthand",
    ],
)
def test_the_yardstick_finds_the_shortest_and_the_longest_timing_safe(make_config, load, yardstick, options):
    trip = '<trip id="t" depart="0" fromJunction="left0" toJunction="right0"/>'
    config = make_config(trip, netgenerate=options.split(), options={"junction-taz": "true"})
    scenario = load(config)
    timings = {}
    for signal in scenario.signals:
        short = [phase.shortest for phase in signal.phases]
        long = list(short)
        long[signal.stages[0]] += signal.longest_cycle - sum(short)
        timings[signal.id] = Timing.from_cycles(0, [short, short, long, short])
    (config.parent / "plan.add.xml").write_text(programs_xml(scenario, Plan(timings)))
    assert yardstick(config, config.parent / "plan.add.xml")["unsafe"] == 0


def test_an_actuated_choice_is_timed_if_its_plain_order_serves_all(make_config, load):
    phases = (NS, 10), (NS_YELLOW, 3, 'next="0 2"'), (EW, 10), (EW_YELLOW, 3)
    signal = load(make_config(additional=program(*phases, attributes='type="actuated" programID="p"'))).signals[0]
    assert (signal.left_alone, signal.states) == ("", (NS, NS_YELLOW, EW, EW_YELLOW))


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"additional": program((EW, 80), (EW_YELLOW, 3), (RED, 7))}, "only one green stage"),
        ({"additional": program(*((s, 9, 'minDur="9" maxDur="9"') for s in (NS, NS_YELLOW, EW, EW_YELLOW)))}, "fixed"),
        ({"additional": '<tlLogic id="A0" type="static" programID="off"/>'}, "switched off"),
        ({"options": {"tls.all-off": "true"}}, "switched off"),
        (
            {
                "additional": program(
                    (NS, 9),
                    (NS_YELLOW, 3, 'next="0 3"'),
                    (RED, 1),
                    (EW, 9),
                    (EW_YELLOW, 3),
                    attributes='type="actuated" programID="p"',
                )
            },
            "'next'",
        ),
        (
            {
                "additional": PM + '<WAUT id="w" refTime="0" startProg="0"><wautSwitch time="100" to="pm"/></WAUT>'
                '<wautJunction wautID="w" junctionID="A0" procedure="GSP"/>'
            },
            "WAUT 'w'",
        ),
    ],
)
def test_a_signal_that_is_left_alone_has_its_reason_and_runs_unchanged(make_config, load, plain_sumo, settings, reason):
    config = make_config(**settings)
    scenario = load(config)
    assert reason in scenario.signals[0].left_alone
    own = plain_sumo(config)
    assert plain_sumo(config, programs=programs_xml(scenario, Plan())) == own
    if reason == "switched off":
        assert set(own.states["A0"].values()) == set(scenario.signals[0].states)


def test_the_picture_of_a_nema_signal_is_what_it_shows_at_maximum_recall(make_config, load, plain_sumo):
    recall = '<tlLogic id="A0" programID="0"><param key="maxRecall" value="1,2,3,4,5,6,7,8"/></tlLogic>'
    net = make_config(netgenerate=["--tls.default-type", "NEMA", "-L", "2"]).with_name("g.net.xml")
    logic = ET.parse(net).find("tlLogic")
    logic.set("programID", "recall")
    for param in logic.findall("param[@key='maxRecall']"):
        logic.remove(param)
    logic.append(ET.fromstring(recall)[0])
    config = make_config(
        netgenerate=["--tls.default-type", "NEMA", "-L", "2"],
        additional=ET.tostring(logic, encoding="unicode"),
        end=2000,
    )
    signal, shown = load(config).signals[0], list(plain_sumo(config).states["A0"].values())
    for link in range(len(shown[0])):
        share = sum(seconds for state, seconds in signal.rings.at_maximum() if state[link] in "Gg") / signal.rings.cycle
        assert share == pytest.approx(sum(state[link] in "Gg" for state in shown) / len(shown), abs=0.04)


@pytest.mark.parametrize(
    ("additional", "message"),
    [
        (PM.replace("A0", "A00"), "tlLogic 'A00' is for a signal that g.net.xml does not have (closest: 'A0')"),
        (PM.replace('"pm"', '"0"'), "repeats programID '0' of g.net.xml:"),
        (program(("Gr", 5), ("rG", 5)), "has states of 2 letters, but controls 16 links"),
        (program((NS, 5), ("rG", 5)), "has a state of 2 letters, but the first phase has 16"),
        (program((NS, 0), (EW, 5)), "duration='0'"),
        (program((NS, 5, 'next="7"'), (EW, 5)), "next='7'"),
        ('<tlLogic id="A0" programID="1" offset="3"/>', "has no phases"),
    ],
)
def test_a_program_that_sumo_refuses_is_refused_with_its_cause(make_config, refusal, plain_sumo, additional, message):
    config = make_config(additional=additional)
    assert refusal(config).startswith("g.add.xml:1: ")
    assert message in refusal(config)
    with pytest.raises(AssertionError):
        plain_sumo(config)


def test_a_letter_without_meaning_is_refused_though_sumo_would_load_it(make_config, refusal):
    assert "the letter 'R'" in refusal(make_config(additional=program((NS.replace("r", "R"), 5))))


def test_demand_on_a_link_that_is_never_green_is_named(make_config, load, tmp_path):
    closed = program((NS, 40), (NS_YELLOW, 3), ("rrrrGGggrrrrrrsg", 40), ("rrrryyyyrrrrrrsy", 3))
    (note,) = load(make_config(additional=closed)).notes
    assert "flow 'a' turns from 'left0A0' to 'A0B0', but link 13 of signal 'A0' is never green" in note
    assert not (tmp_path / "out").exists()
