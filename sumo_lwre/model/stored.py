"""Read and write the versioned JSON files that the package stores."""

from __future__ import annotations

import json
from collections import Counter
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from sumo_lwre.model.errors import InputError

LARGEST_FILE = 256 * 1024**2
_MOST_FAULTS = 10
_MOST_LISTED = 10_000  # faults, above which it would take long even to list them
# Parsed, a list, a table or a value takes far more memory than its few bytes. Small files may have any density.
_BYTES_A_CONTAINER, _FREE_CONTAINERS = 16, 125_000
_BYTES_A_VALUE, _FREE_VALUES = 4, 500_000
_VERSION_KEYS = ['"format_version"'.encode(name).strip(b"\0") for name in ("utf-8", "utf-16-le", "utf-32-le")]


class Stored(BaseModel):
    """A part of a stored file. Unknown keys are refused, so that a misspelt one is not silently lost."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


Schema = TypeVar("Schema", bound=BaseModel)


def stored_json(schema: BaseModel, *, exclude_none: bool = False) -> str:
    return schema.model_dump_json(indent=1, exclude_none=exclude_none) + "\n"


def read_stored(path: str | Path, schema: type[Schema], *, kind: str, version: int = 1) -> Schema:
    """The file as `schema`, which has a `format_version`. `kind` is its name in messages, such as `plan`."""
    path = Path(path)
    data = _read_json(path, kind)
    found = data.get("format_version") if isinstance(data, dict) else None
    if isinstance(found, bool) or not isinstance(found, int | float):
        raise InputError(f"{path.name}: is not a {kind} file; it has no number as its format_version")
    required = {name for name, field in schema.model_fields.items() if field.is_required()} - {"format_version"}
    if required and not required & data.keys():
        raise InputError(f"{path.name}: is not a {kind} file; it lacks {', '.join(sorted(required))}")
    if found > version:
        raise InputError(
            f"{path.name}: is in format {found}, but this release reads formats up to {version}; upgrade sumo-lwre"
        )
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        if error.error_count() > _MOST_LISTED:
            raise InputError(f"{path.name}: is not a {kind} file; it has {error.error_count():,} faults") from None
        problems = error.errors(include_input=False)[:_MOST_FAULTS]
        raise InputError(*(f"{path.name}: {'.'.join(map(str, p['loc']))}: {p['msg']}" for p in problems)) from None


def _check_bulk(content: bytes, name: str, kind: str) -> None:
    """Refuse, before it is parsed, a file that cannot be ours and would fill the memory."""
    containers, values = content.count(b"[") + content.count(b"{"), content.count(b",")
    if containers <= _FREE_CONTAINERS and values <= _FREE_VALUES:
        return
    if not any(key in content for key in _VERSION_KEYS):
        raise InputError(f"{name}: is not a {kind} file; it has no format_version")
    too_many_containers = containers > max(_FREE_CONTAINERS, len(content) // _BYTES_A_CONTAINER)
    if too_many_containers or values > max(_FREE_VALUES, len(content) // _BYTES_A_VALUE):
        raise InputError(f"{name}: is not a {kind} file; it has more lists and values than one of its size can have")


def _read_json(path: Path, kind: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(keyed := dict(pairs)) < len(pairs):
            raise InputError(f"{path.name}: has the key {Counter(k for k, _ in pairs).most_common(1)[0][0]!r} twice")
        return keyed

    try:
        if not path.is_file():
            raise InputError(f"{path}: {'is not a regular file' if path.exists() else 'no such file'}")
        if path.stat().st_size > LARGEST_FILE:
            raise InputError(f"{path.name}: is larger than the limit of {LARGEST_FILE >> 20} MiB")
        content = path.read_bytes()
        _check_bulk(content, path.name, kind)
        return json.loads(content, object_pairs_hook=without_repeats)  # detects UTF-8, -16 and -32
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    except json.JSONDecodeError as error:
        raise InputError(f"{path.name}:{error.lineno}: is not valid JSON ({error.msg})") from None
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path.name}:{line}: is not JSON in Unicode; save it as UTF-8") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path.name}: is nested too deeply, or holds a number that is too long") from None
