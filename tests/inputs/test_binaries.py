"""Which SUMO runs, and what is said when it cannot."""

import re

import pytest

from sumo_lwre.inputs.binaries import OWN_SUMO, own_sumo_note, sumo_binary, sumo_environment, uses_packaged_sumo
from sumo_lwre.model.errors import EngineError


def test_a_foreign_sumo_home_is_not_used_but_named(tiny_config, load, tmp_path, monkeypatch):
    (tmp_path / "bin").mkdir()
    monkeypatch.setenv("SUMO_HOME", str(tmp_path))
    assert uses_packaged_sumo()
    assert sumo_environment()["SUMO_HOME"] == str(sumo_binary("sumo").parents[1]) != str(tmp_path)
    assert f"set {OWN_SUMO}={tmp_path} to use that one" in load(tiny_config).notes[0]


def test_a_chosen_sumo_that_is_absent_or_lacks_a_library_gets_the_fix(tmp_path, monkeypatch):
    monkeypatch.setenv(OWN_SUMO, str(tmp_path))
    with pytest.raises(EngineError, match="does not exist"):
        sumo_binary("sumo")
    (tmp_path / "bin").mkdir()
    loader = "sumo: error while loading shared libraries: libGL.so.1: cannot open shared object file"
    (tmp_path / "bin" / "sumo").write_text(f"#!/bin/sh\necho '{loader}' >&2\nexit 127\n")
    (tmp_path / "bin" / "sumo").chmod(0o755)
    with pytest.raises(EngineError, match=r"libGL\.so\.1, which is missing.*apt-get install .*libgl1"):
        sumo_binary("sumo")


@pytest.fixture
def sumo_that_says(tmp_path, monkeypatch):
    def install(banner):
        (tmp_path / "bin").mkdir()
        (tmp_path / "bin" / "sumo").write_text(f"#!/bin/sh\necho 'Eclipse SUMO sumo {banner}'\necho ' GNU 12.2.0'\n")
        (tmp_path / "bin" / "sumo").chmod(0o755)
        monkeypatch.setenv(OWN_SUMO, str(tmp_path))

    return install


def test_a_sumo_that_is_too_old_is_refused_with_the_versions_that_work(sumo_that_says):
    sumo_that_says("Version 1.9.2")
    with pytest.raises(EngineError, match=r"is SUMO 1\.9\.2, but versions 1\.18 to 1\.29 work"):
        sumo_binary("sumo")


@pytest.mark.parametrize(
    ("banner", "words"),
    [
        ("Version 1.20.0", "SUMO 1.20.0 in .* differ between versions"),
        ("v1_26_0+0412-1a2b3c4", "SUMO 1.26.0 in .* differ between versions"),
        ("2.0.0", "never tried"),
        ("UNKNOWN", "SUMO of unknown version in .* never tried"),
    ],
)
def test_the_version_of_the_users_own_sumo_is_named(sumo_that_says, banner, words):
    assert own_sumo_note() == ""
    sumo_that_says(banner)
    assert re.search(words, own_sumo_note())
