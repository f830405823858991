"""Times and lists as users type them."""

from pathlib import Path

import pytest
import typer

from sumo_lwre.cli.options import clock_time, duration, paths


@pytest.mark.parametrize(
    ("text", "seconds"), [("90.5", 90.5), ("7:30", 27_000), ("7:00:13", 25_213), ("1:02:00:00", 93_600)]
)
def test_times(text, seconds):
    assert clock_time(text) == seconds


@pytest.mark.parametrize("text", ["7:75", "7:3", "noon", "", "nan", "inf", "1:2:3:4:5"])
def test_what_is_no_time_is_refused(text):
    with pytest.raises(typer.BadParameter, match="H:M:S"):
        clock_time(text)


def test_durations():
    texts = {"90": 90, "1e2": 100, "45s": 45, "5m": 300, "5 min": 300, "1.1H": 3960, "1h30m": 5400}
    assert {text: duration(text) for text in texts} == texts


@pytest.mark.parametrize("text", ["5:00", "1h30", "5ms", "m", "", "nan", "1,5h"])
def test_what_is_no_duration_is_refused(text):
    with pytest.raises(typer.BadParameter, match="5m"):
        duration(text)


def test_lists_split_at_commas_unless_a_file_has_that_name(tmp_path):
    odd = tmp_path / "am, pm.rou.xml"
    odd.touch()
    assert paths(["a.xml, b c.xml,", str(odd)]) == (Path("a.xml"), Path("b c.xml"), odd)
    assert len(paths([",".join(["a.xml"] * 100)])) == 100
