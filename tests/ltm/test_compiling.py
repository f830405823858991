"""The cache of compiled code follows its sources, and is not needed."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import sumo_lwre

HEAD = "from sumo_lwre.ltm.compiling import compiled, inlined\n"
SHOW = "from toy.outer import outer; print(outer(1), len(outer.stats.cache_hits))"


@pytest.fixture
def toy(tmp_path):
    """A package in which `outer(1)` is 1 * FACTOR + 1, by way of three files."""
    package = tmp_path / "toy"
    package.mkdir()
    (package / "__init__.py").touch()
    (package / "constants.py").write_text("FACTOR = 2\n")
    (package / "inner.py").write_text(
        f"{HEAD}from toy.constants import FACTOR\n@inlined\ndef inner(x): return x * FACTOR"
    )
    (package / "outer.py").write_text(
        f"{HEAD}from toy import inner\n@compiled\ndef outer(x): return inner.inner(x) + 1"
    )
    return package


def run(toy):
    """The result and the cache hits, for a user without a home. Not even root can make a folder inside a file."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("NUMBA_", "XDG_"))}
    environment |= {"HOME": str(toy / "__init__.py"), "TMPDIR": str(toy.parent)}
    done = subprocess.run(
        [sys.executable, "-Bc", SHOW], cwd=toy.parent, env=environment, capture_output=True, text=True
    )
    assert not done.stderr
    return tuple(map(int, done.stdout.split()))


def test_a_read_only_package_is_cached_privately_and_follows_other_files(toy):
    (toy / "__pycache__").touch()
    assert [run(toy), run(toy)] == [(3, 0), (3, 1)]
    (toy / "constants.py").write_text("FACTOR = 5\n")
    assert run(toy) == (6, 0)


def test_a_folder_that_others_can_write_is_not_used(toy):
    (toy / "__pycache__").touch()
    shared = toy.parent / f"sumo-lwre-{os.getuid()}"
    shared.mkdir()
    shared.chmod(0o777)
    assert run(toy) == (3, 0)
    assert not list(shared.iterdir())


def test_nothing_is_compiled_in_another_way():
    files = Path(sumo_lwre.__file__).parent.rglob("*.py")
    assert [file.name for file in files if "njit" in file.read_text()] == ["compiling.py"]
