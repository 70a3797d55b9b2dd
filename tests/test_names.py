"""One name means one thing."""

import ast
from collections import defaultdict

from harness import PACKAGES, ROOT


def test_no_two_classes_that_others_may_import_share_a_name():
    homes = defaultdict(list)
    for package in PACKAGES:
        for path in (ROOT / package).rglob("*.py"):
            for node in ast.parse(path.read_bytes()).body:
                if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                    homes[node.name].append(path.relative_to(ROOT).as_posix())
    assert "Layout" in homes
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}
