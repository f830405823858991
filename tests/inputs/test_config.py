"""A .sumocfg means what it means to sumo."""

import statistics

import pytest

from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.plan import Plan


def test_synonyms_text_values_variables_and_escapes(make_config, load, tmp_path, monkeypatch):
    make_config(folder=tmp_path / "my nets")
    monkeypatch.setenv("STEM", "g")
    (tmp_path / "c.sumocfg").write_text(
        '<configuration><input><n v="my%20nets/${STEM}.net.xml"/></input><routes> my nets/g.rou.xml </routes>'
        '<b value="0:01:00"/><time><e value="0:0:02:00"/></time><gui_only><osg-view value="true"/></gui_only>'
        "</configuration>"
    )
    scenario = load(tmp_path / "c.sumocfg")
    assert (scenario.net, scenario.routes) == (tmp_path / "my nets/g.net.xml", (tmp_path / "my nets/g.rou.xml",))
    assert (scenario.begin, scenario.end, scenario.options) == (60, 120, {})


def test_options_that_act_are_kept_and_give_plain_sumos_result(make_config, load, plain_sumo, tiny_recording, tmp_path):
    acting = {"step-method.ballistic": "true", "scale": "1.5", "default.speeddev": "0.2", "w": "weights.xml"}
    observing = {"summary": "s.xml", "log": "l.txt", "emissions.volumetric-fuel": "true", "seed": 1, "g": "view.xml"}
    observing |= {"device.rerouting.output": "r.xml", "precision": 4, "device.fcd.period": 5}
    config = make_config(options={**acting, **observing, "step-length": 0.5}, folder=tmp_path)
    (tmp_path / "view.xml").write_text("<viewsettings/>")
    (tmp_path / "weights.xml").write_text("<meandata/>")
    scenario = load(config)
    del acting["w"]
    assert scenario.options == {**acting, "weight-files": str(tmp_path / "weights.xml")}
    assert (scenario.other_files, scenario.step_length) == ((tmp_path / "weights.xml",), 0.5)
    delay = statistics.fmean(float(t["timeLoss"]) + float(t["departDelay"]) for t in plain_sumo(config).trips)
    assert simulate(scenario, Plan(), seed=1, scratch=tmp_path).delay == pytest.approx(delay, abs=0.01)
    assert abs(delay - tiny_recording.delay) > 0.5


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time-to-telport": 5}, "time-to-telport is not an option of sumo (closest: 'time-to-teleport')"),
        ({"e": 100}, "e is set twice"),
        ({"step-length": "0,5"}, "step-length is '0,5', which is not a time"),
        ({"scale": "much"}, "scale is 'much', which is not a number"),
        ({"begin": 400}, "the window from 400 s to 300 s must end after it begins"),
        ({"mesosim": "true"}, "mesosim is not supported"),
        ({"load-state": "s.xml"}, "load-state is not supported"),
        ({"net-file": None}, "names no network"),
        ({"net-file": "g.rou.xml"}, "g.rou.xml:1: holds <routes>, but a SUMO network (<net>) is needed"),
        ({"route-files": "g.net.xml"}, "holds a network, but was given as routes"),
        ({"route-files": "g.rou.xml,g.rou.xml"}, "g.rou.xml: is named twice"),
    ],
)
def test_a_bad_configuration_is_refused_with_its_cause(make_config, refusal, options, message):
    assert message in refusal(make_config(options=options))
