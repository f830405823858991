"""Errors become messages and exit codes, and the command starts without the heavy libraries."""

import subprocess
import sys
from importlib.metadata import version

import pytest
import typer
from typer.testing import CliRunner

from sumo_lwre.cli.app import _guarded, app
from sumo_lwre.model.errors import EngineError, InfeasibleCapsError, InputError


@pytest.mark.parametrize(
    ("error", "code", "message"),
    [
        (EngineError("SUMO crashed"), 1, "Error: SUMO crashed\n"),
        (InputError("a.xml:3: [/red] \x1b[2J", "b.xml: gone"), 2, "Error: a.xml:3: [/red] \\x1b[2J\nb.xml: gone\n"),
        (InfeasibleCapsError("too low"), 3, "Error: too low\n"),
        (KeyboardInterrupt(), 130, "Interrupted.\n"),
        (PermissionError(13, "Permission denied", "x"), 1, "Error: [Errno 13] Permission denied: 'x'\n"),
    ],
)
def test_an_error_gives_its_message_notes_and_code(error, code, message):
    def command() -> None:
        error.add_note("The result is the earlier one.")
        raise error

    failing = typer.Typer()
    failing.command()(_guarded(command))
    done = CliRunner().invoke(failing)
    assert (done.exit_code, done.stdout, done.stderr) == (code, "", f"{message}The result is the earlier one.\n")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("run --plan a --plan b", "--plan takes one value, but was given 'a' and 'b'; keep one"),
        ("inspect -o a --output=b", "--output takes one value"),
        ("optimize --signals A --signals B", "list them in one value, with commas"),
        ("tradeoff --rules a --rules b", "--rules takes one value"),
        ("calibrate -e 60 -e 90", "--end takes one value"),
        ("validate --runs 2 --runs 3", "--runs takes one value"),
        ("inspect --seed 1 --seed 1 -r a -r b --json --json", "absent.sumocfg: no such file"),
    ],
)
def test_an_option_that_takes_one_value_refuses_two(words, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = CliRunner().invoke(app, [*words.split(), "absent.sumocfg"])
    assert done.exit_code == 2
    assert message in done.stderr


def test_version(cli):
    assert cli("--version").stdout.startswith(f"sumo-lwre {version('sumo-lwre')} ")


def test_help_lists_the_verbs_and_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "sumo_lwre", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    listed = [line.split()[0] for line in done.stdout.split("Commands:\n")[1].split("\n\n")[0].splitlines()]
    assert listed == ["build", "optimize", "run", "validate", "calibrate", "inspect", "tradeoff"]
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numpy", "numba", "pyomo", "matplotlib", "scipy", "libsumo", "pydantic"}


def test_every_public_name_can_be_imported():
    import sumo_lwre

    assert [getattr(sumo_lwre, name).__name__ for name in sumo_lwre.__all__] == sumo_lwre.__all__
    assert not hasattr(sumo_lwre, "optimise")
