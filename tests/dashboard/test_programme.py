"""The Programme page gives what the workflows give, for what its form was told."""

import datetime as dt
import threading

import pytest

import spanwise
from spanwise.reports.text import programme_summary as words
from spanwise.reports.text.programme_notes import MISSED
from spanwise.workflows.plan import budgeting as planning
from spanwise_dashboard.common.jobs import Job
from tests.dashboard.asking import finished, labelled, press, rows_of, shown
from tests.dashboard.test_pages import opened
from tests.samples import nbi_scale_rows

YEAR = dt.date.today().year
MAKE = "Make the programme"
WAIT = Job.wait
FUNDS = "fund,year,budget,where,work_type\nState,,300000,,\nGrant,,900000,,replacement\n"


@pytest.fixture
def app(store, load, monkeypatch):
    load(nbi_scale_rows(40), scale="nbi")
    app = opened(store, monkeypatch, "programme")
    labelled(app.number_input, "Yearly budget").set_value(1.0)
    labelled(app.number_input, "Programme length").set_value(4)
    return app.run()


@pytest.fixture
def gate(monkeypatch):
    """Holds every programme back, reporting progress, until it is set. Counts the starts."""
    plan, gate = planning.plan, threading.Event()
    gate.starts, gate.left = 0, threading.Event()

    def held(*arguments, progress, **options):
        gate.starts += 1
        try:
            while not gate.wait(0.01):
                progress("Held back")
        finally:
            gate.left.set()
        return plan(*arguments, progress=progress, **options)

    monkeypatch.setattr(planning, "plan", held)
    monkeypatch.setattr("spanwise_dashboard.common.jobs._PATIENCE_S", 0.1)
    yield gate
    gate.set()


def made(app):
    return app.session_state["programme question"].job.result


def upload_funds(app, text):
    labelled(app.toggle, "Pay from several funds").set_value(True).run()
    app.file_uploader[0].set_value(("funds.csv", text.encode(), "text/csv")).run()


def test_the_options_reach_the_programme_and_come_back_with_its_scenario(app, store):
    labelled(app.selectbox, "Goal").set_value("condition")
    labelled(app.segmented_control, "Measure the poor share").set_value("area")
    labelled(app.number_input, "Least return").set_value(0.5)
    for box in app.checkbox:
        box.check()
    options = {"carry_over": True, "inspections": True, "min_return": 0.5}
    expected = spanwise.plan(store, 1e6, 4, goal="condition", by="area", **options)
    assert words.condition(expected) in shown(press(app, MAKE))
    labelled(app.text_input, "Name this programme").set_value("A")
    press(app, "Save the scenario")

    app.session_state["programme question"].ask(None)
    labelled(app.run().selectbox, "Goal").set_value("loss").run()
    again = made(press(app, "Plan with its budgets"))
    assert (again.goal, again.carry_over, again.pays_inspections) == (expected.goal, True, True)
    assert (again.min_return, again.benefit) == (0.5, expected.benefit)
    assert labelled(app.selectbox, "Goal").value == "condition"


def test_uploaded_funds_take_the_place_of_the_budget_and_each_payment_is_listed(app, store, write):
    upload_funds(app, FUNDS)
    expected = spanwise.plan(store, years=4, funds=write(FUNDS))
    assert made(press(app, MAKE)).table.equals(expected.table)
    rows = rows_of(app, "Funded")
    assert len(rows) == len(expected.projects) < len(expected.table)
    for paid in expected.table.itertuples():
        row = rows[paid.project - 1]
        assert f"{paid.year}: {expected.amount(paid.cost)}" in row and paid.fund in row
    labelled(app.selectbox, "Fund").set_value("Grant").run()
    granted = expected.table.query("fund == 'Grant'")["project"].nunique()
    assert 0 < len(rows_of(app, "Funded")) == granted < len(rows)


def test_a_bad_file_of_funds_is_named_with_its_row(app):
    upload_funds(app, FUNDS.replace("replacement", "painting"))
    assert "funds.csv, row 3" in shown(app)


def test_a_target_is_answered_with_its_budget_or_plainly_refused(app, store):
    labelled(app.segmented_control, "Question").set_value("share").run()
    lowest, highest = (
        spanwise.plan(store, budget, 4, goal="condition").poor["programme"].iloc[-1]
        for budget in (1e9, 0)
    )
    share = round(50 * (lowest + highest), 1)
    labelled(app.number_input, "Bridges poor at the end").set_value(share)
    expected = spanwise.plan_for_condition(store, share / 100, 4)
    assert f"That condition takes {words.budget_words(expected)}." in shown(press(app, MAKE))
    labelled(app.number_input, "Bridges poor at the end").set_value(0.0)
    assert "No budget brings the poor share down" in shown(press(app, MAKE))


def test_those_that_miss_their_inspection_are_listed_only_under_the_rule(app):
    assert "Miss their next inspection" not in shown(press(app, MAKE))
    labelled(app.selectbox, "Goal").set_value("next-inspection")
    deadlines = made(press(app, MAKE)).deadlines
    missed = deadlines["bridge_id"][deadlines["outcome"].isin(MISSED)]
    assert len(rows_of(app, "Miss their next inspection")) == len(missed)
    app.text_input("search missed").set_value(missed.iloc[-1]).run()
    assert missed.iloc[-1] in rows_of(app, "Miss their next inspection")[-1]


def test_a_pin_of_two_treatments_is_funded_in_its_year_at_its_cost(app):
    bridge_id = made(press(app, MAKE)).unfunded["bridge_id"].iloc[-1]
    labelled(app.segmented_control, "Decision").set_value("pinned").run()
    labelled(app.text_input, "Reason").set_value("Council vote")
    assert "Choose at least one bridge" in shown(press(app, "Record the decision"))
    labelled(app.multiselect, "Bridges").set_value([bridge_id])
    labelled(app.multiselect, "Treatments").set_value(["deck renewal", "seismic retrofit"])
    labelled(app.number_input, "Year of the work").set_value(YEAR + 2)
    labelled(app.number_input, "Agreed cost").set_value(1234.0)
    projects = made(press(app, "Record the decision")).projects.set_index("bridge_id")
    pinned = projects.loc[bridge_id, ["action", "year", "cost"]].tolist()
    assert pinned == ["deck renewal + seismic retrofit", YEAR + 2, 1234]


def test_the_curve_is_drawn_on_request_and_goes_with_its_programme(app, store):
    assert "Outcome against budget" not in shown(press(app, MAKE))
    rows = rows_of(press(app, "Draw the curve"), "Outcome against budget")
    curve = planning.budget_curve(store, planning.curve_around(1e6), 4)
    benefits = words.curve_columns(curve, "$")["Loss avoided"]
    assert all(benefit in row for benefit, row in zip(benefits, rows, strict=True))
    spanwise.exclude(store, made(app).projects["bridge_id"][0], "Sold")
    assert "Outcome against budget" not in shown(finished(app.run()))


def test_a_run_outlives_a_visit_to_another_page_and_the_report_waits_for_it(app, gate):
    labelled(app.button, MAKE).click().run()
    app.switch_page("map/page.py").run()
    waiting = shown(app.switch_page("reports/page.py").run())
    assert "Held back" in waiting and "Download PDF" not in waiting
    gate.set()
    assert "and the programme of $1M a year" in shown(finished(app))
    assert words.headline(made(app)) in shown(app.switch_page("programme/page.py").run())
    assert gate.starts == 1


def test_a_cancelled_run_stops_and_only_the_button_starts_it_again(app, gate, store):
    labelled(app.button, MAKE).click().run()
    assert "The run was cancelled." in shown(press(app, "Cancel"))
    assert gate.left.wait(10)
    spanwise.change_settings(store, {"inflation": 0.02})
    assert "Download PDF" in shown(app.switch_page("reports/page.py").run())
    app.switch_page("programme/page.py").run()
    assert gate.starts == 1 and labelled(app.number_input, "Yearly budget").value == 1
    gate.set()
    assert rows_of(press(app, MAKE), "Funded") and gate.starts == 2


def test_a_second_click_while_the_page_waits_for_the_first_does_not_crash_it(app, monkeypatch):
    question = app.session_state["programme question"]
    monkeypatch.setattr(Job, "wait", lambda job, seconds: question.ask(question.request))
    assert not labelled(app.button, MAKE).click().run().exception
    monkeypatch.setattr(Job, "wait", WAIT)
    assert rows_of(finished(app.run()), "Funded")
