import os
import shutil
import sys
from contextlib import ExitStack
from functools import cache
from importlib.util import find_spec

import pytest
from hypothesis import settings

from harness import ROOT, SHARED, specimens
from harness.cli import Desk
from harness.site import Site
from harness.typeset import FONT_FILES, find_font

settings.register_profile(
    "seeded", derandomize=True, max_examples=150, deadline=None, database=None
)
settings.load_profile("seeded")


# A test is slow if it starts the command or another program.
_SLOW_FIXTURES = {"desk", "checkout", "tesseract", "libreoffice", "browser_page", "atheris"}
# So are those that build office files, PDFs or whole invented acts, or ingest the whole corpus.
_SLOW_PLACES = {"contract", "office", "paged", "scripts", "test_corpus.py"}


# Chromium takes three seconds to start, so its tests run in a row and share it.
_browsing = ExitStack()


def _browses(item):
    return "browser_page" in item.fixturenames


def pytest_collection_modifyitems(items):
    items.sort(key=_browses, reverse=True)
    for item in items:
        place = item.path.relative_to(ROOT).parts
        if _SLOW_FIXTURES & set(item.fixturenames) or _SLOW_PLACES & set(place):
            item.add_marker(pytest.mark.slow)


def _need(found, what):
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")
    return found


@pytest.fixture(scope="session")
def shared():
    _need(SHARED.is_dir(), "the reference documents in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def fonts():
    _need(all(map(find_font, FONT_FILES)), "the Liberation, DejaVu and FreeFont fonts")


@pytest.fixture(scope="session")
def tesseract():
    _need(shutil.which("tesseract"), "Tesseract")


@pytest.fixture(scope="session")
def libreoffice():
    return _need(shutil.which("soffice"), "LibreOffice")


@pytest.fixture(scope="session")
def atheris():
    _need(find_spec("atheris"), "atheris")


@pytest.fixture(scope="session")
def linux():
    _need(sys.platform == "linux", "Linux")


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


@pytest.fixture(scope="session")
def _corpus_db(tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("corpus"))
    desk.run("ingest", *specimens())
    return desk.db


@pytest.fixture
def stocked(desk, _corpus_db):
    """A desk whose database holds the text specimens."""
    shutil.copy(_corpus_db, desk.db)
    return desk


@pytest.fixture
def site():
    with Site() as running:
        yield running


@cache
def _browser():
    from playwright.sync_api import sync_playwright

    names = ("chromium", "chromium-browser", "google-chrome")
    program = _need(next(filter(None, map(shutil.which, names)), None), "Chromium")
    _browsing.callback(_browser.cache_clear)
    playwright = _browsing.enter_context(sync_playwright())
    return _browsing.enter_context(playwright.chromium.launch(executable_path=program))


@pytest.fixture
def browser_page():
    """A page with cookies and storage of its own."""
    with _browser().new_context(viewport={"width": 1366, "height": 768}) as context:
        yield context.new_page()


@pytest.hookimpl(trylast=True)
def pytest_runtest_teardown(nextitem):
    """No other test may find the browser open: its driver's thread would stop workers forking."""
    if not (nextitem and _browses(nextitem)):
        _browsing.close()
