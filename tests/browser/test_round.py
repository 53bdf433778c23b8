"""A year at the planner's desk, and what must outlive a link, Back and a refresh."""

import datetime as dt

import pytest
from playwright.sync_api import expect

import spanwise
from spanwise.language import in_language, tr
from spanwise.reports.text.programme_summary import headline
from tests.browser.driver import (
    choose,
    confirm_import,
    download,
    give_files,
    open_page,
    press,
    priority_rows,
    settle,
    switch_language,
    upload,
)
from tests.pdf_text import pdf_text, squeezed
from tests.samples import nbi_scale_rows, picture

YEAR = dt.date.today().year
HEADER = "bridge_id,name,inspection_date,rating,year_built,deck_area_m2,traffic\n"
GRADES = {"en": ["9", "7", "6", "4", "2"], "ja": ["I", "I", "II", "III", "IV"]}


def inventory(year, grades):
    names = ("千歳橋", "Mill", "Ford", "Weir", "Quay")
    rows = zip(names, grades, strict=True)
    return HEADER + "".join(f"{n},{r[0]},{year},{r[1]},1970,90,900\n" for n, r in enumerate(rows))


def fill(page, role, name, value):
    page.get_by_role(role, name=name).fill(value)
    page.keyboard.press("Enter")
    settle(page)


def open_form(page, bridge, name):
    page.get_by_role("link", name=bridge, exact=True).first.click()
    page.get_by_text(tr(name), exact=True).click()
    settle(page)


@pytest.mark.parametrize("language", GRADES)
def test_a_years_round(page, store, write, tmp_path, language):
    best, sound, fair, poor, urgent = grades = GRADES[language]
    if language == "ja":
        switch_language(page, "日本語")
    with in_language(language):
        upload(page, write(last_year := inventory(YEAR - 1, grades)))
        confirm_import(page)
        expect(priority_rows(page).first).to_contain_text("Quay")

        open_form(page, "千歳橋", "Correct a record")
        choose(page, tr("deck"), urgent)
        press(page, tr("Save the correction"))
        expect(page.get_by_text(f"{best} → {urgent}")).to_be_visible()

        expected = spanwise.plan(store, 5e8)
        open_page(page, tr("Programme"))
        fill(page, "spinbutton", tr("Yearly budget"), "500")
        press(page, tr("Make the programme"))
        expect(page.get_by_text(headline(expected))).to_be_visible()
        fill(page, "textbox", tr("Name this programme, to compare it with others"), "A")
        expect(page.get_by_role("table", name=tr("Scenarios"))).to_be_visible()
        assert spanwise.compare_scenarios(store)["benefit"].tolist() == [expected.benefit]

        open_page(page, tr("Reports"))
        text = pdf_text(
            download(page, tr("{label} {kind}", label=tr("Download"), kind="PDF"), tmp_path)
        )
        assert squeezed(headline(expected)) in text and "千歳橋" in text
        assert ("長寿命化修繕計画" in text) == (language == "ja")

        open_page(page, tr("Priorities"))
        open_form(page, "Quay", "Mark work as done")
        cost = tr("What it cost, in {currency}", currency="|").partition("|")[0]
        fill(page, "spinbutton", cost, "250000")
        press(page, tr("Save the work"))
        expect(page.get_by_role("table", name=tr("Recorded work"))).to_contain_text("25")

        this_year = inventory(f"{YEAR}-01-01", (urgent, urgent, fair, poor, urgent))
        upload(page, write(last_year), write(this_year))
        confirm_import(page)
        open_page(page, tr("What changed"))
        choose(page, tr("Compare today's list with"), tr("The end of {year}", year=YEAR - 1))
        rows = page.get_by_role("table", name=tr("What changed")).locator("tbody tr")
        fell = tr("The {part} went from {old} to {new}.", part=tr("deck"), old=sound, new=urgent)
        expect(rows.filter(has_text="Mill")).to_contain_text(fell)
        done = tr("Work was done: {action}.", action="|").partition("|")[0]
        expect(rows.filter(has_text="Quay")).to_contain_text(done)
        assert spanwise.export_inspections(store)["rating"][0] == urgent


def test_a_programme_forms_and_filters_outlive_a_link_back_and_a_refresh(page, load):
    load(nbi_scale_rows(30), scale="nbi")
    open_page(page, "Settings")
    fill(page, "spinbutton", "Discount rate", "0.011")
    open_page(page, "Programme")
    fill(page, "spinbutton", "Programme length", "3")
    press(page, "Make the programme")
    funded = page.get_by_role("table", name="Funded", exact=True)
    work = funded.inner_text()
    funded.get_by_role("link").first.click()
    fill(page, "textbox", "Reason", "Half typed")
    page.reload()
    expect(page.get_by_role("textbox", name="Reason")).to_have_value("Half typed")
    page.go_back()
    for _ in range(2):
        expect(funded).to_have_text(work, use_inner_text=True)
        expect(page.get_by_role("spinbutton", name="Programme length")).to_have_value("3")
        page.reload()

    open_page(page, "Priorities")
    fill(page, "textbox", "Search", "B001")
    priority_rows(page).first.get_by_role("link").click()
    expect(page.get_by_role("heading", name="Why this rank")).to_be_visible()
    open_page(page, "Priorities")
    expect(priority_rows(page)).to_have_count(10)
    open_page(page, "Settings")
    expect(page.get_by_role("spinbutton", name="Discount rate")).to_have_value("0.011")
    expect(page.get_by_text("Not saved yet: Discount rate")).to_be_visible()


def test_a_second_network_is_started_filled_and_switched_without_a_restart(page, load, write):
    load(inventory(2024, GRADES["en"]), scale="nbi")
    open_page(page, "Networks")
    fill(page, "textbox", "Name of a new network", "松本市")
    give_files(page, write(HEADER + "0,Other,2024,III,1970,90,900\n"))
    confirm_import(page)
    priority_rows(page).get_by_role("link").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Other")
    choose(page, "Bridge network", "bridges")
    expect(priority_rows(page)).to_have_count(5)


def test_on_a_japanese_phone_a_photograph_is_added_and_nothing_is_too_wide(
    browser, dashboard, store, load, write
):
    load(inventory(2024, GRADES["ja"]))
    phone = {"viewport": {"width": 390, "height": 844}, "locale": "ja-JP"}
    beyond = """() => [...document.querySelectorAll(
        '[data-testid=stMain] :is(.sw-scroll, .sw-stacked td, button, input, h1, p, img)'
    )].filter(e => e.getBoundingClientRect().right > innerWidth).map(e => e.outerHTML)"""
    with browser.new_context(**phone) as context, in_language("ja"):
        page = context.new_page()
        page.goto(dashboard[1])
        expect(priority_rows(page)).to_have_count(5)
        settle(page)
        assert page.evaluate(beyond) == []

        open_form(page, "Quay", "Add a note or photograph")
        give_files(page, write(b"%PDF-1.7", "plan.jpg"))
        press(page, tr("Save the note"))
        expect(page.get_by_test_id("stAlert")).to_contain_text("plan.jpg")
        give_files(page, write(picture(), "joint.jpg"))
        press(page, tr("Save the note"))
        expect(page.get_by_role("img", name="joint.jpg")).to_be_visible()
        assert page.evaluate(beyond) == []
