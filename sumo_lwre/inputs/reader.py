"""The one reader of users' XML: streaming, within limits, with no entities and no network access.

No other parser, SUMO's included, sees a file before it has passed here.
"""

from __future__ import annotations

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lxml import etree

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.faults import closest, quoted
from sumo_lwre.inputs.values import parse_number, parse_time
from sumo_lwre.model.errors import InputError

_CHUNK = 1 << 16
_HEAD = 256
_LOADS_FILE = ("variableSpeedSign", "rerouter", "calibrator")
_BARE_DOCTYPE = re.compile(rb"(\xef\xbb\xbf)?(<\?xml[^<>]*>)?\s*<!DOCTYPE\s+[\w:.-]+\s*>")


@dataclass(slots=True, eq=False)
class Node:
    """An element's start tag, and where it stands."""

    tag: str
    attributes: Mapping[str, str]
    path: Path
    line: int
    parent: Node | None
    text: str = ""

    @property
    def place(self) -> str:
        return f"{self.path.name}:{self.line}"

    @property
    def label(self) -> str:
        """The element in words, such as `flow 'east'` or `route of vehicle 'v0'`."""
        if "id" in self.attributes:
            return f"{self.tag} {quoted(self.attributes['id'])}"
        return f"{self.tag} of {self.parent.label}" if self.parent and "id" in self.parent.attributes else self.tag

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {self.label} {cause}")

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default)

    def require(self, name: str) -> str:
        if not self.attributes.get(name):
            raise self.fault(f"has no '{name}'")
        return self.attributes[name]

    def number(self, name: str, default: float | None = None) -> float:
        return self._parsed(name, default, parse_number, "a number")

    def time(self, name: str, default: float | None = None) -> float:
        return self._parsed(name, default, parse_time, "a time (seconds, H:M:S or D:H:M:S)")

    def _parsed(self, name: str, default: float | None, parse: Callable[[str], float], kind: str) -> float:
        if default is not None and name not in self.attributes:
            return default
        text = self.require(name)
        try:
            return parse(text)
        except ValueError:
            raise self.fault(f"has {name}={quoted(text)}, which is not {kind}") from None


class _Target:
    """Turns lxml's callbacks into nodes. No tree is built, so memory does not grow with the file."""

    def __init__(self, path: Path, parent: Node | None) -> None:
        self.path, self.current = path, parent
        self.line, self.depth, self.head, self.chunk = 1, 0, b"", b""
        self.nodes: list[Node] = []

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise InputError(f"{self.path.name}:{self.line}: elements are nested more than {limits.NESTING} deep")
        self.current = Node(tag.rpartition("}")[2], attributes, self.path, self.line, self.current)
        self.nodes.append(self.current)

    def end(self, tag: str) -> None:
        self.depth -= 1
        self.current = self.current.parent if self.current else None

    def doctype(self, name: str, public: str | None, system: str | None) -> None:
        if public or system or not _BARE_DOCTYPE.match(self.head):
            raise InputError(
                f"{self.path.name}:{self.line}: a DOCTYPE with entities or an external DTD is not accepted; remove it"
            )

    def close(self) -> None:
        return None


class _TextTarget(_Target):
    def data(self, text: str) -> None:
        if self.current and len(self.current.text) < _CHUNK:
            self.current.text += text


def check_file(path: Path) -> None:
    """Refuse what is not a regular file of acceptable size."""
    try:
        if path.is_dir():
            raise InputError(f"{path}: is a folder, not a file")
        if not path.exists():
            beside = (entry.name for entry in path.parent.iterdir()) if path.parent.is_dir() else ()
            raise InputError(f"{path}: no such file{closest(path.name, beside)}")
        if not path.is_file():
            raise InputError(f"{path}: is not a regular file")
        if path.stat().st_size > limits.FILE_BYTES:
            raise InputError(f"{path}: is larger than the limit of {limits.FILE_BYTES >> 30} GiB")
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None


def open_file(path: Path) -> io.BufferedIOBase:
    """The file's bytes, unpacked if it is gzip. A packed file is first measured against the limits."""
    check_file(path)
    try:
        with path.open("rb") as stream:
            if stream.read(2) != b"\x1f\x8b":
                return path.open("rb")
        allowed = min(limits.FILE_BYTES, max(1 << 22, limits.PACKING_RATIO * path.stat().st_size))
        with gzip.open(path) as packed:
            while packed.read(1 << 20):
                if packed.tell() > allowed:
                    raise InputError(
                        f"{path.name}: unpacks to more than the limit "
                        f"({limits.PACKING_RATIO} times its size, {limits.FILE_BYTES >> 30} GiB at most)"
                    )
        return gzip.open(path)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{path.name}: is a truncated or damaged gzip file ({error})") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None


def _true_encoding(path: Path, head: bytes) -> str | None:
    """The encoding, where SUMO would overrule a wrong declaration. Other wrong ones it cannot read."""
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        raise InputError(f"{path.name}: is in UTF-32; save it as UTF-8")
    declared = re.search(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", head.replace(b"\0", b""))
    says_wide = bool(declared and declared[1].lower().startswith((b"utf-16", b"utf16", b"ucs", b"unicode")))
    if b"\0" in head[:4]:
        if declared and not says_wide:
            name = declared[1].decode()
            raise InputError(f"{path.name}:1: is saved as UTF-16 but declares {name}; save it as {name}")
        return None
    return "utf-8" if says_wide else None


def read_nodes(path: Path, *, parent: Node | None = None, with_text: bool = False) -> Iterator[Node]:
    """Every element of one file, in order. A node's `text` is complete only once the file is read."""
    target = (_TextTarget if with_text else _Target)(path, parent)
    options: dict[str, Any] = {"target": target, "resolve_entities": "internal", "no_network": True}
    at_end = False
    with open_file(path) as stream:
        parser = etree.XMLParser(encoding=_true_encoding(path, stream.read(_HEAD)), **options)
        stream.seek(0)
        try:
            # Fed by the line, because libxml2 does not number lines past 65,535.
            while chunk := stream.readline(_CHUNK):
                target.chunk = chunk
                if len(target.head) < _HEAD:
                    target.head += chunk
                parser.feed(chunk)
                target.line += chunk.endswith(b"\n")
                yield from target.nodes
                target.nodes.clear()
            at_end = True
            parser.close()
        except etree.XMLSyntaxError as error:
            raise InputError(_syntax_fault(target, str(error), at_end=at_end)) from None
    yield from target.nodes


def _syntax_fault(target: _Target, message: str, *, at_end: bool) -> str:
    name, message = target.path.name, re.split(r", line \d+, column|\n", message)[0]
    line = target.line - (at_end and target.chunk.endswith(b"\n"))
    if not target.chunk:
        return f"{name}: is empty"
    if "encoding" in message.lower():
        return f"{name}:{line}: is not in the encoding that it declares ({message}); save it as UTF-8"
    if at_end and target.depth and target.current:
        return f"{name}:{line}: ends before <{target.current.tag}> is closed; the file looks truncated"
    return f"{name}:{line}: is not well-formed XML ({message})"


def root_tag(path: Path) -> str:
    return next(read_nodes(path)).tag


def _refuse_socket(node: Node) -> None:
    """SUMO takes an output name with a colon, other than a drive's, for a host and port, and connects to it."""
    names = [node.attributes[key] for key in ("file", "dest", "output") if key in node.attributes]
    if node.tag == "param" and node.parent:
        key = node.get("key")
        if (key == "file" and node.parent.tag == "tlLogic") or re.fullmatch(r"device\..*(file|output)", key):
            names.append(node.get("value"))
    for name in names:
        if name.find(":") > 1 or (name.startswith("[") and ":" in name):
            raise node.fault(f"names {quoted(name)}, which SUMO would open as a network address; name a file")


class Reader:
    """Reads files with those that they load in place, and remembers these."""

    def __init__(self) -> None:
        self.included: list[Path] = []

    def nodes(self, path: Path, chain: tuple[Path, ...] = (), parent: Node | None = None) -> Iterator[Node]:
        for node in read_nodes(path, parent=parent):
            _refuse_socket(node)
            if node.tag != "include":
                yield node
            if node.tag == "include":
                name, outer = node.require("href"), node.parent
            elif node.tag in _LOADS_FILE and node.get("file"):
                name, outer = node.get("file"), node
            else:
                continue
            inner, above = path.parent / name, (*chain, path.resolve())
            try:
                check_file(inner)
            except InputError as error:
                raise node.fault(f"names {error}") from None
            if inner.resolve() in above:
                raise node.fault(f"makes a cycle: {' -> '.join(file.name for file in (*above, inner))}")
            if len(above) > limits.INCLUDE_DEPTH or len(self.included) >= limits.FILES:
                raise node.fault(f"passes the limit of {limits.FILES} includes, at most {limits.INCLUDE_DEPTH} deep")
            self.included.append(inner)
            yield from self.nodes(inner, above, outer)
