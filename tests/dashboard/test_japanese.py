"""Text that was never marked for translation shows up as English on a Japanese page."""

import getpass
import re

import pytest

from spanwise.inventory.checks.schema import TABLES
from spanwise.inventory.templates import column_guide
from spanwise.language import catalogue
from spanwise.reliability.analysis import METHODS
from spanwise.reliability.search.solvers import SOLVERS
from spanwise.seismic.pier.model import build_pier
from spanwise.workflows.snapshot import open_store
from spanwise.workflows.transactions import change_history
from spanwise_dashboard.launch import LANGUAGE_VARIABLE
from spanwise_dashboard.navigation import script
from spanwise_data.examples import example_problem
from spanwise_data.girder_examples import girder_example
from spanwise_data.pier_examples import example_pier
from tests.dashboard.asking import labelled, press
from tests.dashboard.drawn import texts
from tests.dashboard.test_pages import PAGES, opened

JAPANESE = re.compile("[ぁ-ヿ一-鿿]")
NAMES = {"spanwise", "Language", "English", "MPa", "GPa", "gal", *METHODS, *SOLVERS}


def words(text):
    """Of three letters or more. Acronyms, file names and names for programs are not prose."""
    found = re.findall(r"[A-Za-z][A-Za-z0-9_-]*(?:\.[a-z]+)?", text)
    return {word for word in found if re.fullmatch("[A-Za-z-]{3,}", word) and not word.isupper()}


def english_in(app, data=frozenset()):
    """Japanese may quote what a translation quotes, such as a flag's value."""
    quoted = words(re.sub(r"\{[^}]*\}", "", " ".join(catalogue("ja").values())))
    return sorted(
        text
        for text in set(texts(app))
        if words(text) - NAMES - data - (quoted if JAPANESE.search(text) else set())
    )


@pytest.fixture(scope="module")
def data(demo_store):
    """The words that an owner would have typed: in the records, and in a problem's formulas."""
    records, problem = open_store(demo_store).records, example_problem("girder-bending")
    cells = [*records.extras, *records.extras.stack().dropna().unique()]
    for table, columns in (
        (records.inspections, ("name", "region", "owner")),
        (records.assessments, ("source", "limit_state")),
    ):
        cells += [cell for name in columns for cell in table[name].dropna().unique()]
    cells += [*problem["constants"], *records.pins["reason"], str(demo_store), getpass.getuser()]
    for variables in (problem["variables"], girder_example("corroded-ends")["variables"]):
        cells += [variable["name"] for variable in variables]
    cells += [variable.name for variable in build_pier(example_pier("portal")).problem.variables]
    cells += [*girder_example("corroded-ends")["girder"], *change_history(demo_store)["what"]]
    cells += [name for kind in TABLES.values() for name in column_guide(kind)["column"]]
    return words(" ".join([*cells, demo_store.stem]))


@pytest.mark.parametrize("page", PAGES)
def test_no_english_is_left_on_a_japanese_page(demo_store, data, monkeypatch, page):
    monkeypatch.setenv(LANGUAGE_VARIABLE, "ja")
    app = opened(demo_store, monkeypatch, page)
    assert not app.exception, app.exception[0].value
    assert english_in(app, data) == []


def test_nor_in_a_programme_or_a_life_cycle(demo_store, data, monkeypatch):
    monkeypatch.setenv(LANGUAGE_VARIABLE, "ja")
    app, ja = opened(demo_store, monkeypatch, "programme"), catalogue("ja")
    labelled(app.number_input, ja["Programme length (years)"]).set_value(2)
    labelled(app.selectbox, ja["Goal"]).set_value("next-inspection")
    labelled(app.toggle, ja["Pay from several funds"]).set_value(True).run()
    press(press(app, ja["Make the programme"]), ja["Draw the curve of outcome against budget"])
    assert ja["Outcome against budget"] in texts(app) and english_in(app, data) == []
    app.switch_page("lifecycle/page.py").run()
    labelled(app.number_input, ja["Period (years)"]).set_value(2)
    press(app, ja["Compare the policies"])
    assert ja["Policies compared"] in texts(app) and english_in(app, data) == []


def test_nor_on_the_pages_of_an_empty_store(store, data, monkeypatch):
    monkeypatch.setenv(LANGUAGE_VARIABLE, "ja")
    app = opened(store, monkeypatch)
    pages = [page for page in PAGES if page in ("priorities", "import", "store")]
    found = {page: english_in(app.switch_page(str(script(page))).run(), data) for page in pages}
    assert found == {page: [] for page in pages}


def test_english_is_found_in_headings_html_tables_and_charts(demo_store, monkeypatch):
    found = english_in(opened(demo_store, monkeypatch, "reliability"))
    assert {"The problem", "At failure", "lower bound", "Share of the uncertainty"} <= set(found)
