"""Real owners' files from upload to ranking, and the questions that a doubtful file gets."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import choose, confirm_import, priority_rows, settle, upload

FIRST_ROW = {
    "oregon-infobridge-2023.csv": "Poor",
    "ontario-bci.csv": "(urgent)",
    "yashio-xroad-api.geojson": "III",
}


@pytest.mark.parametrize("name", FIRST_ROW)
def test_a_real_owners_file_reaches_the_ranking_with_no_question(name, page, real_data):
    upload(page, real_data / f"owners/{name}")
    expect(page.get_by_text("Please check")).to_be_visible()
    confirm_import(page)
    expect(priority_rows(page).first).to_contain_text(FIRST_ROW[name])


def test_three_answers_bring_in_a_list_with_no_id_no_unit_and_no_date(page, write):
    upload(page, write("Name,Deck area,Condition\nMill,2000,Poor\nFord,4000,Good\n"))
    for answer in ("Make ids", "ft²"):
        page.get_by_role("button", name=answer, exact=True).click()
        settle(page)
    choose(page, "Year of these ratings", "2024")
    expect(page.get_by_text("deck_area_m2 (ft²)")).to_be_visible()
    confirm_import(page)
    expect(priority_rows(page).first).to_contain_text("Mill")
