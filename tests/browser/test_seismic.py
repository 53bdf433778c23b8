from playwright.sync_api import expect

import spanwise
from spanwise.workflows.studies.seismic_inputs import load_motion
from tests.browser.driver import choose, give_files, open_page, settle
from tests.samples import nbi_scale_rows


def as_table(name):
    motion = load_motion(name)
    rows = zip(motion.times_s, motion.acceleration_m_s2, strict=True)
    return "time_s,acceleration_m_s2\n" + "".join(f"{time:.2f},{a:.5f}\n" for time, a in rows)


def test_an_update_can_be_cancelled_outlives_a_change_of_page_and_is_saved(
    page, store, load, write
):
    load(nbi_scale_rows(20), scale="nbi")
    bridge = spanwise.rank(store).table["bridge_id"].iloc[-1]
    open_page(page, "Residual seismic")
    for i, name in enumerate(["synthetic-II-I-1", "simulated-deck-record"]):
        give_files(page, write(as_table(name)), uploader=i)
        expect(page.get_by_text("30 s at 100 Hz")).to_have_count(i + 1)
    settle(page)
    run = page.get_by_role("button", name="Run", exact=True)
    choose(page, "Method", "As published")
    run.click()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("Cancelled.")).to_be_visible()

    choose(page, "Method", "Exact posterior")
    run.click()
    expect(page.get_by_text("Cancelled.")).to_be_hidden()
    open_page(page, "Import")
    open_page(page, "Residual seismic")
    expect(page.get_by_text("of its original seismic capacity").first).to_be_visible()
    expect(page.get_by_role("table", name="Updated parameters")).to_contain_text("0.50")
    expect(page.get_by_text("The inputs have changed")).to_be_hidden()
    choose(page, "Bridge", bridge)
    page.get_by_role("button", name="Save to this bridge").click()
    page.get_by_role("button", name="Save it anyway").click()
    expect(page.get_by_text("The ranking uses it")).to_be_visible()
    ratios = spanwise.rank(store).table.set_index("bridge_id")["seismic_capacity_ratio"]
    assert 1.15 < ratios[bridge] < 1.35
