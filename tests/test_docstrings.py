"""Every class of the product says what it is. Ruff's D101 would let private classes and private modules pass."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def undocumented(path):
    classes = (node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.ClassDef))
    return [f"{path.relative_to(ROOT)}:{node.lineno}: {node.name}" for node in classes if not ast.get_docstring(node)]


@pytest.mark.parametrize("directory", ["orchestrator", "plugins"])
def test_every_class_has_a_docstring(directory):
    paths = sorted((ROOT / directory).rglob("*.py"))
    assert paths
    assert [one for path in paths for one in undocumented(path)] == []
