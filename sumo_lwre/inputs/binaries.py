"""Find SUMO's programs and the environment in which they run."""

from __future__ import annotations

import os
import re
import subprocess
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from sumo_lwre.model.errors import EngineError

OWN_SUMO = "SUMO_LWRE_SUMO_HOME"
OLDEST_SUMO, NEWEST_SUMO = (1, 18), (1, 29)  # of the versions that were tried
SYSTEM_LIBRARIES = "libx11-6 libxext6 libxrender1 libgl1 libatomic1 libexpat1"


def _packaged_home() -> Path | None:
    # Importing `sumo` would change this process's environment.
    spec = find_spec("sumo")
    home = Path(spec.origin).parent if spec and spec.origin else None
    return home if home and (home / "bin").is_dir() else None


def sumo_home() -> Path:
    """The SUMO named by SUMO_LWRE_SUMO_HOME, else the `eclipse-sumo` package, else SUMO_HOME."""
    home = os.environ.get(OWN_SUMO) or _packaged_home() or os.environ.get("SUMO_HOME")
    if not home:
        raise EngineError(f"SUMO was not found: run 'pip install eclipse-sumo', or set {OWN_SUMO} to its folder")
    return Path(home).absolute()


def uses_packaged_sumo() -> bool:
    """Whether the programs are of the same build as `libsumo`."""
    return sumo_home() == _packaged_home()


def sumo_environment() -> dict[str, str]:
    """This process's environment, with SUMO's data taken from the SUMO that runs."""
    home = sumo_home()
    environment = {**os.environ, "SUMO_HOME": str(home)}
    if (home / "data" / "proj").is_dir() and not environment.keys() & {"PROJ_LIB", "PROJ_DATA"}:
        environment["PROJ_LIB"] = environment["PROJ_DATA"] = str(home / "data" / "proj")
    return environment


def foreign_home_note() -> str:
    """A note if SUMO_HOME names another installation than the one that runs; else empty."""
    theirs = os.environ.get("SUMO_HOME")
    if not theirs or not (Path(theirs) / "bin").is_dir() or Path(theirs).resolve() == sumo_home().resolve():
        return ""
    return f"SUMO_HOME names {theirs}, but the SUMO in {sumo_home()} is used; set {OWN_SUMO}={theirs} to use that one"


def missing_library_hint(message: str) -> str:
    """The fix, if a loader's message is about a missing system library; else empty."""
    found = re.search(r"(lib[\w.+-]+\.so[\d.]*): cannot open shared object", message)
    if not found:
        return ""
    return (
        f"SUMO needs the system library {found[1]}, which is missing. "
        f"On Debian or Ubuntu: sudo apt-get install {SYSTEM_LIBRARIES}"
    )


def sumo_binary(name: str) -> Path:
    """The path of a SUMO program that is known to start, and is not too old."""
    path = sumo_home() / "bin" / (f"{name}.exe" if os.name == "nt" else name)
    if not path.is_file():
        raise EngineError(f"{path} does not exist: run 'pip install eclipse-sumo', or set {OWN_SUMO} to a whole SUMO")
    if "gui" not in name:  # it would open a window
        _version_of(path)
    return path


def sumo_version() -> tuple[int, ...]:
    """The version of the SUMO that runs, such as (1, 28, 0). It is empty if that build does not tell."""
    return _version_of(sumo_binary("sumo"))


def version_text(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version)) or "of unknown version"


def own_sumo_note() -> str:
    """A note on the version of the user's own SUMO, if that is the one that runs; else empty."""
    if uses_packaged_sumo():
        return ""
    version = sumo_version()
    used = f"SUMO {version_text(version)} in {sumo_home()} is used"
    if version and version[:2] <= NEWEST_SUMO:
        return f"{used}; delay and emissions differ between versions, so compare only figures from the same one"
    return f"{used}, which was never tried; {version_text(OLDEST_SUMO)} to {version_text(NEWEST_SUMO)} work"


@cache
def _version_of(path: Path) -> tuple[int, ...]:
    """Start a program to ask for its version. Raises `EngineError` if it does not start, or is too old."""
    try:
        done = subprocess.run(
            [path, "--version"], capture_output=True, text=True, errors="replace", env=sumo_environment(), timeout=60
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise EngineError(f"{path} does not start: {error}") from None
    if done.returncode:
        raise EngineError(missing_library_hint(done.stderr) or f"{path} does not start: {done.stderr.strip()}")
    # A release says "Version 1.20.0" or "1.28.0", and a nightly build "v1_20_0+0123-abcdef".
    found = re.search(r"(\d+)[._](\d+)[._](\d+)", done.stdout.partition("\n")[0])
    version = tuple(map(int, found.groups())) if found else ()
    if version and version < OLDEST_SUMO:
        raise EngineError(
            f"{path} is SUMO {version_text(version)}, but versions {version_text(OLDEST_SUMO)} to"
            f" {version_text(NEWEST_SUMO)} work: upgrade it, or unset {OWN_SUMO} to use the SUMO that pip installed"
        )
    return version
