"""What an IT department would try: many users at once, and names that are code."""

import subprocess
import sys

import pandas as pd
from playwright.sync_api import expect

import spanwise
from spanwise_dashboard.navigation import pages
from tests.browser.driver import download, give_files, open_page, priority_rows, settle
from tests.samples import HOSTILE_NAMES

HEADER = "bridge_id,inspection_date,rating\n"


def test_several_sessions_and_the_command_line_lose_nothing(page, store, load, write):
    """`workflows/test_several_users.py` has ten at once, without their browsers."""
    load(HEADER + "".join(f"B{n},2024,8\n" for n in range(4)), scale="nbi")
    home, tabs = page.url, [page, *(page.context.new_page() for _ in range(3))]
    for n, tab in enumerate(tabs):
        tab.goto(f"{home}bridge?id=B{n}")
    for n, tab in enumerate(tabs):
        expect(tab.get_by_role("button", name="Commit this work")).to_be_visible()
        tab.get_by_role("textbox", name="Reason").fill(f"Vote {n}")
        tab.keyboard.press("Enter")
    command = [sys.executable, "-m", "spanwise", "import", "--store", store]
    with subprocess.Popen([*command, write(HEADER + "NEW,2025,2\n")]) as importing:
        for tab in tabs:
            tab.get_by_role("button", name="Commit this work").dispatch_event("click")
        for n, tab in enumerate(tabs):
            expect(tab.get_by_text(f"Vote {n}").first).to_be_visible()
            expect(tab.get_by_role("heading", level=1)).to_have_text(f"B{n}")
    assert importing.returncode == 0
    reasons = spanwise.rank(store).table.set_index("bridge_id")["reason"]
    assert all(f"Vote {n}" in reasons[f"B{n}"] for n in range(4))
    open_page(page, "Priorities")
    expect(priority_rows(page).first).to_contain_text("NEW")
    assert len(spanwise.change_history(store)) == 6


def test_a_name_that_is_code_stays_text_on_every_page(page, store, load, write):
    """The fixture also fails the test if any page asks for one of the images."""
    rows = pd.DataFrame(dict.fromkeys(("bridge_id", "name", "region", "owner"), HOSTILE_NAMES))
    load(rows.assign(inspection_date=2012, rating=3, latitude=36, longitude=138), scale="nbi")
    every = " ".join(HOSTILE_NAMES)
    spanwise.pin(store, HOSTILE_NAMES[4], "removal", every)
    spanwise.exclude(store, HOSTILE_NAMES[5], every)
    spanwise.attach_hazard(
        store,
        write("intensity_gal,annual_exceedance\n20,0.2\n3000,1e-5\n"),
        region=HOSTILE_NAMES[4],
    )
    for name in HOSTILE_NAMES:
        spanwise.save_scenario(store, name, spanwise.plan(store, 1e8, 2))
    main = page.get_by_test_id("stMain")
    markup = main.locator(
        "img[src*=':9/'], a[href^='http://127.0.0.1:9/'], a[href$=':9'][href^=http]"
    )
    for route, title in ((entry.route, entry.title) for entry in pages().values()):
        open_page(page, title)
        if route == "programme":
            page.get_by_role("button", name="Make the programme").click()
            expect(page.get_by_role("heading", name="The work")).to_be_visible()
            settle(page)
        if route in ("priorities", "programme", "data_quality"):
            for name in HOSTILE_NAMES:
                expect(main).to_contain_text(name)
        expect(markup).to_have_count(0, timeout=1)
        expect(main.locator("strong").get_by_text("b", exact=True)).to_have_count(0, timeout=1)


def test_a_backup_is_downloaded_and_restored(page, store, load, tmp_path):
    load(HEADER + "A,2024,8\n", scale="nbi")
    open_page(page, "Backup and history")
    backup = download(page, "Download a backup", tmp_path)
    load(HEADER + "B,2024,8\n")
    give_files(page, backup)
    page.get_by_role("button", name="Restore this backup").click()
    expect(page.get_by_text("The backup is restored")).to_be_visible()
    assert spanwise.export_inspections(store)["bridge_id"].tolist() == ["A"]
