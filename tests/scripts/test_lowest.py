"""The bounds in pyproject.toml. `scripts/lowest.py` itself needs a package registry."""

import pytest

from harness import CORPUS
from scripts import lowest


def test_every_dependency_has_a_lower_bound():
    pins = dict(lowest.lowest(each).split("==") for each in lowest.requirements())
    assert {"certifi", "datasette"} < pins.keys()
    # The builds before this one do not load under numpy 2.
    assert tuple(map(int, pins["opencv-python-headless"].split("."))) >= (4, 10, 0, 84)


@pytest.mark.parametrize("requirement", ["certifi", "httpx<1"])
def test_one_without_is_refused(requirement):
    with pytest.raises(ValueError, match="no lower bound"):
        lowest.lowest(requirement)


@pytest.mark.parametrize("check", lowest.CHECKS)
def test_its_checks_pass_with_the_installed_versions(check, desk):
    check(desk)


def test_other_figures_fail_them(desk):
    desk.run("ingest", CORPUS / "markup-one-table.txt")
    with pytest.raises(AssertionError):
        lowest.check_figures(desk, lowest.PDF)
