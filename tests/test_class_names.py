"""A reader who searches for a class finds one."""

import ast
from collections import defaultdict
from pathlib import Path

import sumo_lwre

PACKAGE = Path(sumo_lwre.__file__).parent


def test_no_two_classes_share_a_name():
    files = defaultdict(list)
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ClassDef):
                files[node.name].append(path.relative_to(PACKAGE).as_posix())
    assert files["Signal"] == ["model/signals.py"]
    assert {name: found for name, found in files.items() if len(found) > 1} == {}
