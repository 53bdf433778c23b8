import os
import shutil

import pytest
from playwright.sync_api import Error, sync_playwright

from tests.browser.driver import WAIT_MS, launch_chromium, serving


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright)
        except Error as error:
            if os.environ.get("CI"):
                raise
            pytest.skip(f"Chromium cannot be started: {error.message.splitlines()[0]}")
        yield chromium


@pytest.fixture(scope="package")
def dashboard(browser, tmp_path_factory):
    """Shared, since starting the server and loading its scripts takes as long as a test."""
    store = tmp_path_factory.mktemp("dashboard") / "bridges.duckdb"
    with (
        serving(store) as url,
        browser.new_context(viewport={"width": 1440, "height": 1000}) as context,
    ):
        context.set_default_timeout(WAIT_MS)
        yield store, url, context


@pytest.fixture
def store(dashboard):
    dashboard[0].unlink(missing_ok=True)
    shutil.rmtree(f"{dashboard[0]}.networks", ignore_errors=True)
    return dashboard[0]


@pytest.fixture
def page(dashboard, store):
    """The dashboard on an empty store. A request to any other address fails the test."""
    _, url, context = dashboard
    asked = []

    def note(request):
        asked.append(request.url)

    context.clear_cookies()
    context.on("request", note)
    tab = context.new_page()
    tab.goto(url)
    tab.get_by_role("button", name="Load the simulated demo").wait_for()
    yield tab
    context.remove_listener("request", note)
    for opened in context.pages:
        opened.close()
    assert asked and [to for to in asked if not to.startswith((url, "blob:", "data:"))] == []
