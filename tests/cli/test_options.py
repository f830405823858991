"""Times and lists mean what they mean to SUMO."""

from pathlib import Path

import pytest
import typer

from sumo_lwre.cli.options import clock_time, paths


@pytest.mark.parametrize(("text", "seconds"), [("90.5", 90.5), ("7:00:13", 25_213), ("1:02:00:00", 93_600)])
def test_times(text, seconds):
    assert clock_time(text) == seconds


@pytest.mark.parametrize("text", ["7:30", "noon", "", "nan", "inf", "1:2:3:4:5"])
def test_what_is_no_time_is_refused(text):
    with pytest.raises(typer.BadParameter, match="H:M:S"):
        clock_time(text)


def test_lists_split_at_commas_unless_a_file_has_that_name(tmp_path):
    odd = tmp_path / "am, pm.rou.xml"
    odd.touch()
    assert paths(["a.xml, b c.xml,", str(odd)]) == (Path("a.xml"), Path("b c.xml"), odd)
    assert len(paths([",".join(["a.xml"] * 100)])) == 100
