"""Errors become messages and exit codes, and the command starts without the heavy libraries."""

import subprocess
import sys
from importlib.metadata import version

import pytest
import typer
from typer.testing import CliRunner

from sumo_lwre.cli.app import _guarded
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

    app = typer.Typer()
    app.command()(_guarded(command))
    done = CliRunner().invoke(app)
    assert (done.exit_code, done.stdout, done.stderr) == (code, "", f"{message}The result is the earlier one.\n")


def test_version(cli):
    assert cli("--version").stdout.startswith(f"sumo-lwre {version('sumo-lwre')} ")


def test_help_lists_the_verbs_and_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "sumo_lwre", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    listed = [line.split()[0] for line in done.stdout.split("Commands:\n")[1].split("\n\n")[0].splitlines()]
    assert listed == ["optimize", "run", "validate", "calibrate", "inspect", "tradeoff"]
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numpy", "numba", "pyomo", "matplotlib", "scipy", "libsumo", "pydantic"}


def test_every_public_name_can_be_imported():
    import sumo_lwre

    assert [getattr(sumo_lwre, name).__name__ for name in sumo_lwre.__all__] == sumo_lwre.__all__
    assert not hasattr(sumo_lwre, "optimise")
