"""The output folder: scratch space that goes away, and results that appear whole or not at all."""

from __future__ import annotations

import contextlib
import errno
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Self

from sumo_lwre.model.errors import EngineError, InputError, LwreError
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.runtime.interrupts import uninterrupted

if TYPE_CHECKING:  # it would bring numpy into `--help`
    from sumo_lwre.model.plan import Plan

DEFAULT_FOLDER = "lwre-out"

_SCRATCH_PREFIX = ".lwre-scratch-"
_READY = "ready"  # in scratch: a complete result that only has to be moved into place
_RESULTS = ("plan.json", "plan.add.xml", "summary.json", "calibration.json", "report.html", "shown.add.xml")
_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class OutputFolder:
    """A context to enter before anything can fail: errors that leave it say whose files the folder holds.

    `path` is the folder as given, and `scratch` an absolute folder inside it that is removed on leaving.
    """

    scratch: Path

    def __init__(self, path: str | Path = DEFAULT_FOLDER) -> None:
        self.path = Path(path).expanduser()
        self._inputs: list[Path] = []
        self._published = False

    def __enter__(self) -> Self:
        self._root = Path(os.path.realpath(self.path))
        self._created = [folder for folder in (self._root, *self._root.parents) if not os.path.lexists(folder)]
        try:
            self._root.mkdir(parents=True, exist_ok=True)
            with _locked(self._root):
                self._clear_abandoned()
                self.scratch = Path(tempfile.mkdtemp(prefix=_SCRATCH_PREFIX, dir=self._root))
                self._claim = _locked(self.scratch)
        except OSError as error:
            self._remove_created()
            if error.errno in _FULL:
                raise self._noted(self._cannot_write(error)) from error
            cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
            raise InputError(f"{self.path}: cannot be the output folder: {cause}") from error
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        with uninterrupted(), self._claim:
            shutil.rmtree(self.scratch, ignore_errors=True)
            self._remove_created()
        if isinstance(error, OSError) and error.errno in _FULL:
            raise self._noted(self._cannot_write(error)) from error
        if isinstance(error, LwreError | KeyboardInterrupt):
            self._noted(error)

    def protect(self, *inputs: Scenario | Plan | str | Path | None, writes: Iterable[str] = ()) -> None:
        """Never overwrite these files. Naming what the run `writes` brings the refusal before the work."""
        for item in inputs:
            if isinstance(item, Scenario):
                self.protect(item.config, item.net, *item.routes, *item.additional, *item.other_files)
            elif isinstance(item, str | os.PathLike):
                self._inputs.append(Path(item).absolute())
        self._check(writes)

    def publish(self, files: Mapping[str, str | bytes]) -> list[Path]:
        """Write these files, by name within the folder. None replaces an earlier one until all are on the disk."""
        self._check(files)
        try:
            files = {**self._rescued(files), **files}
            staged = Path(tempfile.mkdtemp(dir=self.scratch))
            for name, content in files.items():
                (staged / name).parent.mkdir(parents=True, exist_ok=True)
                with (staged / name).open("wb") as stream:
                    stream.write(content.encode(errors="backslashreplace") if isinstance(content, str) else content)
                    stream.flush()
                    os.fsync(stream.fileno())
            with uninterrupted(), _locked(self._root):
                self._move_in(staged.rename(self.scratch / _READY))
                self._published = True
        except OSError as error:
            raise self._cannot_write(error) from error
        return [self.path / name for name in files]

    def _rescued(self, files: Mapping[str, str | bytes]) -> dict[str, bytes]:
        """The summary of the plan in this folder is the only record of its work, so another verb's sets it aside."""
        summary = self._root / "summary.json"
        if summary.name not in files or "plan.json" in files or not summary.is_file():
            return {}
        text = summary.read_bytes()
        with contextlib.suppress(ValueError, RecursionError):
            if isinstance(content := json.loads(text), dict) and "work" in content:
                return {"plan-summary.json": text}
        return {}

    def _check(self, names: Iterable[str]) -> None:
        faults = []
        for name in names:
            target = self._root / name
            if target.is_dir():
                faults.append(f"{self.path / name}: is a folder, where a result must go; choose another with -o")
            elif target.exists() and any(path.exists() and target.samefile(path) for path in self._inputs):
                faults.append(
                    f"{self.path / name}: is an input and would be overwritten; choose another folder with -o"
                )
        if faults:
            raise InputError(*faults)

    def _move_in(self, ready: Path) -> None:
        moves = [(path, self._root / path.relative_to(ready)) for path in sorted(ready.rglob("*")) if path.is_file()]
        for _, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
        for path, target in moves:
            path.replace(target)
        shutil.rmtree(ready)

    def _clear_abandoned(self) -> None:
        """Remove the scratch of killed runs. One killed amid its last renames has them finished first."""
        for scratch in self._root.glob(f"{_SCRATCH_PREFIX}*"):
            if not scratch.is_symlink():
                with contextlib.suppress(OSError), _locked(scratch, wait=False):
                    if (scratch / _READY).is_dir():
                        self._move_in(scratch / _READY)
                    shutil.rmtree(scratch)

    def _remove_created(self) -> None:
        with contextlib.suppress(OSError):
            for folder in self._created:
                folder.rmdir()

    def _cannot_write(self, error: OSError) -> LwreError:
        return EngineError(f"{self.path}: cannot write the result: {error.strerror or error}")

    def _noted(self, error: BaseException) -> BaseException:
        earlier = [name for name in _RESULTS if (self._root / name).is_file()]
        if earlier and not self._published:
            error.add_note(f"This run wrote no result. {self.path} still holds the earlier one: {', '.join(earlier)}.")
        return error


@contextlib.contextmanager
def or_temporary(path: str | Path) -> Iterator[str | Path]:
    """`path` if files can be made there, and else a temporary folder, for work that need leave no result."""
    whole = Path(os.path.realpath(Path(path).expanduser()))
    nearest = next(folder for folder in (whole, *whole.parents) if os.path.lexists(folder))
    with contextlib.ExitStack() as stack:
        try:
            tempfile.TemporaryFile(dir=nearest).close()
        except NotADirectoryError:
            pass  # a mistaken name, which `OutputFolder` explains
        except OSError:
            try:
                path = stack.enter_context(tempfile.TemporaryDirectory(prefix="lwre-"))
            except OSError as error:
                raise InputError(f"{path}: cannot be written to, nor can a temporary folder; set TMPDIR") from error
        yield path


def _locked(folder: Path, *, wait: bool = True) -> contextlib.ExitStack:
    """Take a lock that the system frees when we die. Without `wait`, raises `OSError` unless it is surely ours."""
    with contextlib.ExitStack() as stack:
        if sys.platform == "win32":
            if not wait:
                raise OSError(errno.ENOTSUP, "folders cannot be locked")
            return stack.pop_all()
        import fcntl

        descriptor = os.open(folder, os.O_RDONLY)
        stack.callback(os.close, descriptor)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        except OSError:
            if not wait:  # a file system without locks is no reason to fail, but nothing on it counts as abandoned
                raise
        return stack.pop_all()
