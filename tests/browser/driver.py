"""Runs the real server and a real Chromium, and does what a planner would do in them."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

from playwright.sync_api import expect

from spanwise.language import tr

WAIT_MS = 90_000
QUIET_FLAGS = [
    *("--disable-gpu", "--disable-background-networking", "--disable-component-update"),
    # No name resolves, so a stray request is seen by the test and goes nowhere.
    *("--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
]
expect.set_options(timeout=WAIT_MS)


def launch_chromium(playwright):
    """The one on PATH, or else Playwright's own."""
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    return playwright.chromium.launch(executable_path=next(found, None), args=QUIET_FLAGS)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(store, command=(sys.executable, "-m", "spanwise"), flags=(), port=None):
    port = port or free_port()
    log = store.with_suffix(".log")
    arguments = [*command, "serve", "--store", store, "--port", str(port), "--no-browser"]
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    with log.open("w") as output:
        server = subprocess.Popen(
            [*arguments, *flags], stdout=output, stderr=output, cwd=store.parent, env=environment
        )
    try:
        for _ in range(600):
            assert server.poll() is None, log.read_text()
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait(30)
    assert "Traceback" not in log.read_text(), log.read_text()


def settle(page):
    """Wait until the script has run to its end, and check that it did not crash."""
    app = page.get_by_test_id("stApp")
    for _ in range(2):  # a click takes a moment to start a run, and one run may start another
        page.wait_for_timeout(400)
        expect(app).to_have_attribute("data-test-script-state", "notRunning")
    expect(page.get_by_test_id("stException")).to_have_count(0, timeout=1)


def open_page(page, title):
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=title, exact=True).click()
    settle(page)


def switch_language(page, name):
    """To English or 日本語."""
    page.get_by_test_id("stSidebar").get_by_text(name, exact=True).click()
    settle(page)


def press(page, label):
    page.get_by_role("button", name=label).click()
    settle(page)


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label)
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option).first.click()
    settle(page)


def give_files(page, *files, uploader=0):
    """Wait first: a page being redrawn still shows the uploader that it is about to drop."""
    settle(page)
    page.locator("input[type=file]").nth(uploader).set_input_files(files)
    settle(page)


def upload(page, *files):
    open_page(page, tr("Import"))
    give_files(page, *files)
    expect(page.get_by_role("heading", name=tr("What was understood"))).to_be_visible()
    settle(page)


def confirm_import(page):
    page.get_by_role("button", name=re.compile(r"Import [\d,]+ .*row|\d.*取り込む")).click()
    expect(priority_rows(page).first).to_be_visible()
    settle(page)


def priority_rows(page):
    return page.get_by_role("table", name=tr("Priorities")).locator("tbody tr")


def download(page, label, folder):
    with page.expect_download(timeout=WAIT_MS) as started:
        page.get_by_role("button", name=label).first.click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path
