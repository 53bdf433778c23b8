"""Signing in and changing the language, on the real server."""

from playwright.sync_api import expect

import spanwise
from spanwise.workflows.transactions import change_history
from tests.browser.driver import WAIT_MS, free_port, open_page, serving, settle, switch_language
from tests.browser.provider import providing, sign_in_file

ACCOUNTS = {
    "editor": {"email": "Editor@roads.test", "email_verified": True},
    "viewer": {"email": "viewer@roads.test", "email_verified": True},
    "unverified": {"email": "editor@roads.test", "email_verified": False},
}
ROLES = {"editors": ["editor@roads.test"], "viewers": ["*@roads.test"]}
BRIDGES = "bridge_id,inspection_date,rating\nHIDDEN-1,2024,5\nHIDDEN-2,2024,8\n"


def test_only_those_with_a_role_see_the_store_and_only_editors_change_it(
    browser, write, tmp_path, monkeypatch
):
    spanwise.import_files(store := tmp_path / "own.duckdb", [write(BRIDGES)], scale="nbi")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    port, file, received = free_port(), tmp_path / "sign-in.toml", []

    def sign_in(account):
        page.get_by_role("button", name="Sign in").click()
        page.get_by_role("link", name=account, exact=True).click()
        expect(page.get_by_role("button", name="Sign out")).to_be_visible()

    def save_a_result():
        page.goto(f"{url}/reliability?bridge=HIDDEN-2")
        expect(page.get_by_text("Run this problem for many bridges")).to_be_visible()
        page.get_by_role("button", name="Save to this bridge").click()
        expect(page.get_by_text("Save an example to a real bridge?")).to_be_visible()
        assert len(spanwise.import_history(store)) == 1
        page.get_by_role("button", name="Save it anyway").click()

    def answer_to(address, cookies):
        with browser.new_context() as other:
            other.add_cookies(cookies)
            return other.request.get(address).status

    with (
        providing(ACCOUNTS) as metadata,
        serving(
            store, flags=["--sign-in", sign_in_file(file, ROLES, port, metadata)], port=port
        ) as url,
        browser.new_context(viewport={"width": 1440, "height": 1200}) as context,
    ):
        page = context.new_page()
        page.set_default_timeout(WAIT_MS)
        page.on("websocket", lambda ws: ws.on("framereceived", lambda data: received.append(data)))
        page.goto(f"{url}/bridge?id=HIDDEN-1")
        sign_in("unverified")
        expect(page.get_by_text("neither a viewer nor an editor")).to_be_visible()
        page.get_by_role("button", name="Sign out").click()
        expect(page.get_by_role("button", name="Sign in")).to_be_visible()
        assert not any(b"HIDDEN-2" in data or b"2 bridges" in data for data in received)

        sign_in("viewer")
        expect(page.get_by_role("link", name="HIDDEN-2").first).to_be_visible()
        assert any(b"HIDDEN-2" in data for data in received)
        save_a_result()
        expect(page.get_by_text("Only an editor can change the store")).to_be_visible()
        assert len(spanwise.import_history(store)) == 1
        page.get_by_role("button", name="Do not save").click()
        viewers = context.cookies()
        page.get_by_role("button", name="Sign out").click()

        sign_in("editor")
        save_a_result()
        expect(page.get_by_text("Saved to HIDDEN-2")).to_be_visible()
        assert change_history(store)["who"].iloc[0] == "editor@roads.test"
        settle(page)

        open_page(page, "Backup and history")
        with page.expect_download() as started:
            page.get_by_role("button", name="Download a backup").click()
        backup, editors = started.value.url, context.cookies()
        assert [answer_to(backup, who) for who in ([], viewers, editors)] == [403, 403, 200]
        assert answer_to(backup.rpartition(".")[0] + ".csv", viewers) == 403
        assert answer_to(f"{url}/_stcore/metrics", []) == 403

        sign_in_file(file, {"editors": ["sub=someone else"]}, port, metadata)
        assert answer_to(backup, editors) == 403
        open_page(page, "Priorities")
        expect(page.get_by_text("neither a viewer nor an editor")).to_be_visible()


def test_the_language_outlives_pages_links_and_reloads(page, load):
    load(BRIDGES, scale="nbi")
    home, title = page.url, page.get_by_role("heading", level=1)
    page.goto(f"{home}?horizon=7")
    switch_language(page, "日本語")
    expect(page.get_by_role("spinbutton", name="評価期間（年）")).to_have_value("7")
    page.get_by_role("link", name="HIDDEN-1").first.click()
    expect(title).to_have_text("HIDDEN-1")
    open_page(page, "信頼性解析")
    expect(page.get_by_text("目標値を下回ります").first).to_be_visible()
    page.reload()
    expect(title).to_have_text("信頼性解析")
    page.goto(f"{home}deck_rating")
    expect(title).to_have_text("床版の健全性")
    expect(page.locator("html")).to_have_attribute("lang", "ja")
    settle(page)
    switch_language(page, "English")
    page.reload()
    expect(title).to_have_text("Deck rating")
    page.goto(f"{home}deck_rating?language=日本語")
    expect(title).to_have_text("床版の健全性")
