"""Which SUMO runs, and what is said when it cannot."""

import pytest

from sumo_lwre.inputs.binaries import OWN_SUMO, sumo_binary, sumo_environment, uses_packaged_sumo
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
