"""The kind of a controller is the business of the controllers' own modules."""

import ast
import re
from pathlib import Path

import sumo_lwre

PACKAGE = Path(sumo_lwre.__file__).parent
OWN_MODULES = ("model/controllers/", "street/programs/nema.py")  # the second makes NEMA's program for a street
FIELDS = {"rings", "actuation", "custom_logic", "extended", "zones"}
CLASSES = {"Actuation", "RingTiming", "Rings", "FixedTime", "Actuated", "Nema"}
SUMO_TYPES = {"static", "actuated", "delay_based", "NEMA"}


def asks_the_kind(node):
    """A field or a class that only one kind has, or a comparison of a `kind` or `type` with one of SUMO's."""
    if isinstance(node, ast.Attribute):
        return node.attr in FIELDS
    if isinstance(node, ast.ImportFrom):
        inside_a_kind = re.search(r"controllers\.(nema|actuated)", node.module or "")
        return bool(inside_a_kind or CLASSES & {name.name for name in node.names})
    if isinstance(node, ast.Compare):
        texts = {part.value for part in ast.walk(node) if isinstance(part, ast.Constant)}
        return bool(texts & SUMO_TYPES and re.search("kind|type", ast.unparse(node.left)))
    return False


def test_at_most_three_files_outside_the_controllers_ask_the_kind():
    asking = {
        path.relative_to(PACKAGE).as_posix()
        for path in PACKAGE.rglob("*.py")
        if any(map(asks_the_kind, ast.walk(ast.parse(path.read_text(encoding="utf-8")))))
    }
    assert "model/controllers/kinds.py" in asking
    outside = {name for name in asking if not name.startswith(OWN_MODULES)}
    assert len(outside) <= 3, sorted(outside)
