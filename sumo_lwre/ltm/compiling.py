"""Compile with numba, under a cache that is never stale and never a reason to fail."""

from __future__ import annotations

import ast
import contextlib
import hashlib
import os
import stat
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from importlib.util import resolve_name
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import config, njit
from numba.core import caching

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """numba's `njit`, cached in the first folder that can be written, or else compiled anew in each process."""
    return _cached(njit(function), function)


def compiled_kernel(function: Function) -> Function:
    """As `compiled`, for an inner loop: it releases the GIL, and does not test for division by zero."""
    return _cached(njit(nogil=True, error_model="numpy")(function), function)


def inlined(function: Function) -> Function:
    """A part of a compiled function. It is cached with its callers."""
    return cast(Function, njit(inline="always")(function))


def _cached(dispatcher: Any, function: Function) -> Function:
    if not config.DISABLE_JIT:  # type: ignore[attr-defined]
        with contextlib.suppress(RuntimeError, OSError):  # numba's way to say that no folder will do
            dispatcher._cache = _Cache(function)
    return cast(Function, dispatcher)


def _source_stamp(function: Callable[..., Any]) -> str:
    """A digest of the function's module and all that it draws on in its package, directly or not.

    numba watches only the function's own file, but builds in the functions and constants of others.
    A constant does not tell where it came from, so the import statements are followed.
    """
    package, digests, waiting = function.__module__.partition(".")[0], {}, [function.__module__]
    while waiting:
        name = waiting.pop()
        if name not in digests and (module := sys.modules.get(name)) and module.__file__:
            digests[name], imports = _read_module(module.__file__, module.__package__)
            waiting += [other for other in imports if other.partition(".")[0] == package]
    return hashlib.sha256(repr(sorted(digests.items())).encode()).hexdigest()


@cache
def _read_module(file: str, package: str | None) -> tuple[str, list[str]]:
    """The file's digest, and the names that its top level imports, of which some are modules."""
    source, names = Path(file).read_bytes(), []
    for node in ast.parse(source).body:
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            names += [origin, *(f"{origin}.{alias.name}" for alias in node.names)]
    return hashlib.sha256(source).hexdigest(), names


class _TemporaryLocator(caching.InTreeCacheLocator):
    """A folder of this user's among the temporary files."""

    def get_cache_path(self) -> str:
        folder = Path(tempfile.gettempdir(), f"sumo-lwre-{os.getuid()}")
        folder.mkdir(mode=0o700, exist_ok=True)
        found = folder.lstat()
        # Loading a cache runs its code, so nobody else may have had a hand in it.
        if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.getuid() or found.st_mode & 0o077:
            raise PermissionError(f"{folder} is not private")
        return str(folder / self.get_suitable_cache_subpath(self._py_file))  # type: ignore[no-untyped-call]


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = (*caching.CompileResultCacheImpl._locator_classes, _TemporaryLocator)  # type: ignore[assignment]


class _Cache(caching.FunctionCache):
    _impl_class = _Storage

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)  # type: ignore[no-untyped-call]
        self._cache_file._source_stamp = _source_stamp(function)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with contextlib.suppress(OSError):
            return super().load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(OSError):  # a full disk, for one
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]
