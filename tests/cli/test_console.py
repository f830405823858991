"""Users' text stays text, and stdout holds results alone."""

import json

from sumo_lwre.cli.console import print_json, print_table, show_progress

ODD = "[bold]:car:\x1b]0;x\x07\u202e"
SHOWN = r"[bold]:car:\x1b]0;x\x07\u202e"


def test_a_table_shows_cells_whole_and_as_they_are(capsys):
    print_table([ODD, "n"], [[ODD + "\n", 1], ["é" * 300, 22]], title=ODD)
    title, header, _, first, second = capsys.readouterr().out.splitlines()
    assert (title, header.split(), first.split()) == (SHOWN, [SHOWN, "n"], [SHOWN + r"\n", "1"])
    assert second.split() == ["é" * 300, "22"]


def test_progress_is_plain_lines_on_stderr_in_a_log(capsys, monkeypatch):
    monkeypatch.setenv("TTY_COMPATIBLE", "0")
    with show_progress() as progress:
        progress(ODD)
        progress("Note: kept")
    out, err = capsys.readouterr()
    assert out == ""
    assert err.endswith(f" s] {SHOWN}\nNote: kept\n")


def test_progress_is_one_live_line_on_a_terminal(capsys, monkeypatch):
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("TERM", "xterm")
    with show_progress() as progress:
        progress("Warning: kept")
        progress(ODD)
    err = capsys.readouterr().err
    assert "Warning: kept" in err and SHOWN in err
    assert err.endswith("\x1b[2K")  # the line is erased


def test_json_is_strict(capsys):
    print_json({"a": (1.5, float("nan")), "b": {"c": float("inf")}})
    assert json.loads(capsys.readouterr().out) == {"a": [1.5, None], "b": {"c": None}}
