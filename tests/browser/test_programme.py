from playwright.sync_api import expect

from tests.browser.driver import open_page, settle
from tests.samples import nbi_scale_rows


def test_a_long_run_is_cancelled_and_the_page_makes_another(page, load):
    load(nbi_scale_rows(1000), scale="nbi")
    open_page(page, "Programme")
    years = page.get_by_role("spinbutton", name="Programme length")
    make, cancel = (page.get_by_role("button", name=n) for n in ("Make the programme", "Cancel"))
    years.fill("50")
    page.keyboard.press("Enter")
    settle(page)
    make.click()
    cancel.click()
    expect(page.get_by_text("The run was cancelled.")).to_be_visible()
    years.fill("1")
    page.keyboard.press("Enter")
    settle(page)
    expect(page.get_by_text("The run was cancelled.")).to_be_visible(timeout=1)
    make.click()
    funded = page.get_by_role("table", name="Funded", exact=True)
    expect(funded.get_by_role("link").first).to_be_visible()
    expect(cancel).to_have_count(0)
