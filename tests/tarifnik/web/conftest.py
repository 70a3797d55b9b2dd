import pytest
from playwright.sync_api import expect

# A save may read its document again, which is slow on a busy machine.
expect.set_options(timeout=30_000)


@pytest.fixture
def page(desk, browser_page):
    """The workbench on an empty database. No page may log an error, such as a refused script."""
    faults = []
    browser_page.on("pageerror", faults.append)
    browser_page.on("console", lambda line: "Content Security" in line.text and faults.append(line))
    with desk.workbench("--lang", "en") as url:
        browser_page.home = url
        browser_page.goto(url)
        yield browser_page
    assert faults == []
