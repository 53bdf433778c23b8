"""The forms of the weekly work, without a browser."""

import pytest

import spanwise
from spanwise.language import in_language
from spanwise.planning.settings import Settings
from spanwise_dashboard.common.charts.yearly import MoneyAxis
from tests.dashboard.asking import labelled, press, shown
from tests.dashboard.test_pages import opened

BRIDGES = (
    "bridge_id,inspection_date,rating,deck_area_m2,traffic,status\n"
    "A,2015,2,100,10,posted\nB,2015,4,100,10,open\nC,2015,8,100,10,open\n"
)


@pytest.fixture(autouse=True)
def bridges(load):
    load(BRIDGES, scale="nbi")


def form(store, monkeypatch, name):
    app = opened(store, monkeypatch, "bridge")
    return labelled(app.pills, "Update this bridge").set_value(name).run()


def test_an_editor_who_comes_second_is_told_and_keeps_what_was_typed(store, monkeypatch):
    app = form(store, monkeypatch, "Correct a record")
    labelled(app.selectbox, "Deck").set_value("5").run()
    spanwise.correct(store, "A", {"rating": 3, "status": "closed"})
    labelled(app.button, "Save the correction").click().run()
    assert "someone changed Rating to 3" in shown(app)
    press(app, "Save the correction")
    first = spanwise.export_inspections(store).iloc[0]
    assert first[["rating", "status"]].tolist() == ["5", "closed"]


def test_feet_are_typed_and_metres_are_stored(store, monkeypatch):
    spanwise.change_settings(store, {"units": "us"})
    app = form(store, monkeypatch, "Correct a record")
    assert "1,076 ft²" in shown(app)
    labelled(app.selectbox, "What to correct").set_value("details").run()
    labelled(app.number_input, "Detour (mi)").set_value(10)
    press(app, "Save the correction")
    first = spanwise.export_inspections(store).iloc[0]
    assert first[["deck_area_m2", "detour_km"]].tolist() == [100, pytest.approx(16.09344)]


def test_a_replaced_bridge_says_so_beside_its_name(store, monkeypatch):
    for bridge in "ABC":
        spanwise.record_work(store, bridge, "replacement", "2020-12-31")
    assert "replaced 2020" in shown(opened(store, monkeypatch, "bridge"))


def test_a_flag_of_every_row_stands_once_above_the_list(store, monkeypatch):
    [table] = (n.proto.body for n in opened(store, monkeypatch).main if is_list(n))
    assert "load posted</span>" in table and "overdue" not in table
    assert "Every bridge below:  overdue" in shown(opened(store, monkeypatch))


def is_list(node):
    return node.type == "html" and 'aria-label="Priorities"' in node.proto.body


def test_a_filtered_list_is_pinned_as_a_whole_each_to_its_own_project(store, monkeypatch):
    app = opened(store, monkeypatch)
    labelled(app.multiselect, "Lowest rating").set_value(["2", "4"])

    def run():
        app.session_state["deciding"] = True
        return app.run()

    labelled(run().segmented_control, "Decision").set_value("pinned")
    labelled(app.checkbox, "All 2 bridges").check()
    labelled(run().text_input, "Reason").set_value("Vote")
    labelled(app.button, "Record the decision").click()
    assert "The decision on 2 bridges" in shown(run())
    assert spanwise.rank(store).table["reason"].str.contains("Vote").tolist() == [True, True, False]


@pytest.mark.parametrize(
    ("largest", "size", "unit"), [(9e7, 1e4, "万円"), (3e9, 1e8, "億円"), (2e12, 1e12, "兆円")]
)
def test_a_japanese_axis_counts_in_man_and_oku(largest, size, unit):
    with in_language("ja"):
        axis = MoneyAxis(Settings(currency="¥"), largest)
        assert (axis.size, axis.title("費用")) == (size, f"費用（{unit}）")
