"""Files as people save them give the clean file's result; harmful ones are refused."""

import gzip

import pytest

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.reader import Reader, read_nodes
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan

SAVED_AS = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("UTF-8", "UTF-16").encode("utf-16"),
    "UTF-8 that claims UTF-16": lambda text: text.replace("UTF-8", "utf-16").encode(),
    "Latin-1": lambda text: text.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "one line": lambda text: text.replace("\n", "").encode(),
    "bare DOCTYPE": lambda text: text.replace("?>", "?>\n<!DOCTYPE any>\n", 1).encode(),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_every_way_of_saving_gives_the_same_run(make_config, load, tiny_recording, tmp_path, form):
    config = make_config(folder=tmp_path / "Straße am Kai")
    for path in config.parent.iterdir():
        text = path.read_text().replace("A0B0", "Größe#1")
        path.write_bytes(SAVED_AS[form](text if "<?xml" in text else f'<?xml version="1.0" encoding="UTF-8"?>\n{text}'))
    scenario = load(config)
    assert "Größe#1" in scenario.roads.edges
    assert simulate(scenario, Plan(), seed=1, scratch=tmp_path, emissions=False).delay == tiny_recording.delay


def read(path):
    with pytest.raises(InputError) as caught:
        list(Reader().nodes(path))
    return str(caught.value)


ENTITIES = '<!DOCTYPE r [<!ENTITY a0 "ha">' + "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 10}">' for n in range(9)) + "]>"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "f.xml: is empty"),
        (b"<routes>\n<trip/>\n", "f.xml:2: ends before <routes> is closed"),
        (b"<routes>\n<trip a='1' a='2'/>\n</routes>", "f.xml:2: is not well-formed XML"),
        (b"from;to\n1;2\n", "is not well-formed XML"),
        ('<routes>\n\n<trip id="é"/></routes>'.encode("latin-1"), "f.xml:3: is not in the encoding"),
        (f'{ENTITIES}<r a="&a9;"/>'.encode(), "DOCTYPE"),
        (b'<!DOCTYPE r SYSTEM "other.dtd"><r/>', "DOCTYPE"),
        (b'<!DOCTYPE r [<!--\n<!DOCTYPE r>\n--><!ENTITY a "b">]><r/>', "DOCTYPE"),
        ('<?xml version="1.0" encoding="UTF-8"?><r/>'.encode("utf-16"), "saved as UTF-16 but declares UTF-8"),
        (b"<a>" * 100_000, "nested more than 32 deep"),
        (b'<r a="' + b"x" * 20_000_000 + b'"/>', "f.xml:1:"),
        (gzip.compress(b"<r>" + b" " * 20_000_000 + b"</r>"), "unpacks to more than the limit"),
        (gzip.compress(b"<routes/>" * 100)[:-12], "truncated or damaged gzip"),
        (b'<r><include href="f.xml"/></r>', "makes a cycle: f.xml -> f.xml"),
        (b'<r><include href="ff.xml"/></r>', "no such file (closest: 'f.xml')"),
        (b'<r><e1Detector id="d" file="name.invalid:80"/></r>', "would open as a network address"),
        (b'<r><vType><param key="device.ssm.file" value="name.invalid:80"/></vType></r>', "network address"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_harmful_or_broken_file_is_refused(tmp_path, content, message):
    (tmp_path / "f.xml").write_bytes(content)
    assert message in read(tmp_path / "f.xml")


def test_includes_that_multiply_are_refused(tmp_path):
    for level in range(7):
        (tmp_path / f"{level}.xml").write_text("<r>" + f'<include href="{level + 1}.xml"/>' * 20 + "</r>")
    (tmp_path / "7.xml").write_text("<r/>")
    assert f"limit of {limits.FILES} includes" in read(tmp_path / "0.xml")


def test_files_that_sumo_loads_from_others_are_checked_and_listed(make_config, load, refusal, tmp_path):
    sign = '<variableSpeedSign id="s" lanes="A0B0_0" file="speeds.xml"/>'
    config = make_config('<include href="more.xml"/>', additional=sign, folder=tmp_path)
    (tmp_path / "more.xml").write_text('<routes><trip id="t" depart="0" from="left0A0" to="A0B0"/></routes>')
    (tmp_path / "speeds.xml").write_text('<vss><step time="0" speed="5"/></vss>')
    scenario = load(config)
    assert (scenario.vehicles, scenario.other_files) == (1, (tmp_path / "speeds.xml", tmp_path / "more.xml"))
    (tmp_path / "speeds.xml").write_text(f"{ENTITIES}<vss/>")
    assert refusal(config).startswith("speeds.xml:1: a DOCTYPE")


def test_lines_are_right_far_down_a_file(tmp_path):
    (tmp_path / "f.xml").write_text("<r>" + "\n" * 70_000 + '<last id="a&amp;b"/>\n</r>')
    *_, last = read_nodes(tmp_path / "f.xml")
    assert (last.line, last.get("id")) == (70_001, "a&b")
