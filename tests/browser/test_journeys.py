import pandas as pd
import pytest
from playwright.sync_api import expect

import spanwise
from tests.browser.driver import (
    choose,
    confirm_import,
    download,
    open_page,
    priority_rows,
    settle,
    upload,
)
from tests.samples import nbi_scale_rows


def main_job(page, folder, *files):
    """Upload, read the top bridge, open its page, and download the list."""
    upload(page, *files)
    confirm_import(page)
    top = priority_rows(page).first
    name, cells = top.get_by_role("link").inner_text(), top.locator("td").all_inner_texts()
    top.get_by_role("link").click()
    expect(page.get_by_role("heading", level=1)).to_have_text(name)
    expect(page.get_by_role("heading", name="Why this rank")).to_be_visible()
    settle(page)
    text = page.get_by_test_id("stMain").inner_text()
    open_page(page, "Priorities")
    table = pd.read_excel(
        download(page, "Download XLSX", folder), dtype={"bridge_id": str, "rating": str}
    )
    first = table.iloc[0]
    assert name in (first["name"], first["bridge_id"])
    assert cells[2] == first["tier"]
    assert first["reason"] in cells[-1]
    assert first["reason"] in text
    assert table["rank"].tolist() == list(range(1, len(table) + 1))
    return table


def test_from_an_empty_store_to_the_downloaded_list(page, write, tmp_path):
    rows = nbi_scale_rows(120).query("rating > 3").assign(traffic=3000)
    worst = {"bridge_id": "00 7&x", "name": "Old Mill", "inspection_date": 2021, "rating": 2}
    rows = pd.concat([rows, pd.DataFrame([worst])])
    table = main_job(page, tmp_path, write(rows))
    assert table.loc[0, ["bridge_id", "tier", "rating", "p_poor"]].tolist() == [
        "00 7&x",
        "safety",
        "2",
        1,
    ]
    assert set(table["bridge_id"]) == set(rows["bridge_id"])

    middling = table["bridge_id"][len(table) // 2]
    upload(page, write(f"bridge_id,assessed_date,beta\n{middling},2024,1.5\n"))
    confirm_import(page)
    expect(priority_rows(page).nth(1)).to_contain_text(middling)  # the worse grade stays first
    expect(priority_rows(page).nth(1)).to_contain_text("β = 1.5 is below the floor")

    choose(page, "Tier", "safety")
    page.keyboard.press("Escape")
    expect(priority_rows(page)).to_have_count(2)
    assert len(pd.read_csv(download(page, "Download CSV", tmp_path))) == 2


@pytest.mark.parametrize(
    ("pattern", "bridges", "safety"),
    [("panels/massachusetts*", 3416, 39), ("xroad/*松本市.csv", 992, 9)],
)
def test_the_same_journey_on_real_files(real_data, page, tmp_path, pattern, bridges, safety):
    table = main_job(page, tmp_path, *sorted(real_data.glob(pattern)))
    assert len(table) == bridges
    assert (table["tier"] == "safety").sum() == safety


def test_mapping_columns_choosing_the_scale_listing_problems_and_undoing(
    page, store, write, tmp_path
):
    upload(page, write("Objekt,date,Befund\nA,2020,4\nB,2020,1\nC,never,2\n", "own.csv"))
    expect(page.get_by_text("has no column for")).to_be_visible()
    choose(page, "Objekt", "bridge_id")
    choose(page, "Befund", "rating")
    expect(page.get_by_text("do not show which scale")).to_be_visible()
    assert not store.exists()
    choose(page, "Rating scale", "japan4")
    problems = pd.read_csv(download(page, "All problems as CSV", tmp_path))
    assert problems[["row", "column"]].to_numpy().tolist() == [[4, "date"]]
    confirm_import(page)
    expect(priority_rows(page).first).to_contain_text("rated IV (urgent)")

    upload(page, write("", "empty.csv"))
    expect(page.get_by_text("is empty")).to_be_visible()
    assert "bridge_id" in pd.read_excel(download(page, "Template XLSX", tmp_path))
    page.get_by_role("button", name="Undo").click()
    page.get_by_role("button", name="Undo this import").click()
    expect(page.get_by_text("is undone")).to_be_visible()
    assert spanwise.import_history(store).empty


def test_a_name_that_is_markup_stays_text(page, write, store):
    name = "![x](http://127.0.0.1:9/a.png) <img src=x> **b** :red[c] $d$ http://127.0.0.1:9"
    rows = {"bridge_id": name, "name": name, "region": name, "inspection_date": 2020, "rating": [8]}
    upload(page, write(pd.DataFrame(rows | {name: name})))
    confirm_import(page)
    spanwise.pin(store, name, "removal", name)
    priority_rows(page).first.get_by_role("link").click()
    expect(page.get_by_role("heading", level=1)).to_have_text(name)
    expect(page.get_by_role("button", name="Withdraw")).to_be_visible()
    main = page.get_by_test_id("stMain")
    expect(main.locator("img, .katex, a[href*='127.0.0.1:9']")).to_have_count(0, timeout=1)


def test_the_demo_is_one_click_and_a_bridge_has_its_own_address(page, store):
    home = page.url
    page.get_by_role("button", name="Load the simulated demo").click()
    expect(priority_rows(page)).to_have_count(25)
    expect(page.get_by_text("Simulated demo network.")).to_be_visible()
    page.goto(f"{home}?tier=ranked&page=3")
    expect(priority_rows(page).first).to_contain_text("ranked")
    listed = priority_rows(page).first.get_by_role("link").inner_text()
    priority_rows(page).first.get_by_role("link").click()
    expect(page.get_by_role("heading", level=1)).to_have_text(listed)
    page.go_back()
    expect(priority_rows(page).first).to_contain_text(listed)
    choose(page, "Region", "Valley")
    assert "page=3" not in page.url
    page.goto(f"{home}bridge?id=SIM-010")
    page.get_by_role("textbox", name="Reason").fill("Council vote")
    page.get_by_role("button", name="Commit this work").click()
    expect(page.get_by_role("button", name="Withdraw")).to_be_visible()
    assert (
        "Council vote" in spanwise.rank(store).table.set_index("bridge_id").loc["SIM-010", "reason"]
    )
    choose(page, "Find a bridge", "SIM-020")
    assert page.url.endswith("id=SIM-020")
    page.goto(f"{home}bridge?id=nothing")
    expect(page.get_by_text("There is no bridge")).to_be_visible()


def test_editing_a_limit_state_and_saving_it_moves_the_bridge_up(page, load):
    load("bridge_id,inspection_date,rating\nA,2024,5\nB,2024,8\n", scale="nbi")
    open_page(page, "Reliability")
    expect(page.get_by_text("It falls below the target in").first).to_be_visible()
    choose(page, "Start from", "Sasaki's example 1")
    expect(page.get_by_role("table", name="Solvers")).to_contain_text("not converged")

    def run(limit_state):
        page.get_by_role("textbox", name="Limit state").fill(limit_state)
        page.keyboard.press("Control+Enter")
        settle(page)
        page.get_by_role("button", name="Run", exact=True).click()
        settle(page)

    run("x1 - x9")
    expect(page.get_by_text("unknown name")).to_be_visible()
    run("2 - x2")
    expect(page.get_by_text("β is 2.86, below the target").first).to_be_visible()
    open_page(page, "Priorities")
    open_page(page, "Reliability")
    expect(page.get_by_role("textbox", name="Limit state")).to_have_value("2 - x2")
    choose(page, "Bridge", "B")
    page.get_by_role("button", name="Save to this bridge").click()
    page.get_by_role("button", name="Save it anyway").click()
    expect(page.get_by_text("Saved to B")).to_be_visible()
    open_page(page, "Priorities")
    expect(priority_rows(page).first).to_contain_text("β = 2.86")
