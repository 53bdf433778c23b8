"""Programmes saved under a name, to be compared and mapped."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd

from spanwise.api import public
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.planning.programme.goals import COUNT, LOSS
from spanwise.results.plans import Programme
from spanwise.store import database, history, programmes
from spanwise.workflows.snapshot import Snapshot, StorePath, open_store, store_path
from spanwise.workflows.transactions import require_editor, transaction

LONGEST_NAME = 60
_METHOD = 3  # of scoring and pricing; a scenario saved under another is out of date
_IF_NOT_SAVED = {
    **{"scope": [], "poor_by": "deck", "goal": LOSS, "by": COUNT},
    **{"carry_over": False, "inspections": False},
}


@contextmanager
def programme_transaction(store: StorePath, what: str) -> Iterator[database.Connection]:
    """For holds and scenarios, which go on the record without setting off a new fit."""
    with transaction(store, what) as db:
        yield db
        history.record(db, require_editor().name, what)


@public
def save_scenario(store: StorePath, name: str, programme: Programme) -> None:
    """Keep a programme's figures under a name, in place of any of the same name.

    Parameters
    ----------
    name : str
        By which it is compared.
    programme : Programme
        What `plan` gave for this store.

    Examples
    --------
    >>> spanwise.save_scenario("demo.duckdb", "Lean", spanwise.plan("demo.duckdb", 1e9, 2))
    """
    name, ranking = " ".join(name.split()), programme.ranking
    if not 0 < len(name) <= LONGEST_NAME:
        raise SpanwiseError(tr("Give the scenario a name of up to {n} characters.", n=LONGEST_NAME))
    figures = {
        "first_year": ranking.as_of,
        "horizon": ranking.horizon,
        "currency": ranking.settings.currency,
        "budgets": programme.years["budget"].tolist(),
        "min_return": programme.min_return,
        "bridges": programme.bridges,
        "cost": programme.cost,
        "benefit": programme.benefit,
        "safety_shortfall": programme.safety_shortfall,
        "poor_share": programme.poor_share["programme"].tolist(),
        "risk": programme.risk["programme"].tolist(),
        "scope": ranking.scope.texts,
        "poor_by": "lowest part",
        "goal": programme.goal.name,
        "by": programme.goal.by,
        "carry_over": programme.carry_over,
        "inspections": programme.pays_inspections,
    }
    with programme_transaction(store, tr("Saved the scenario {name}", name=name)) as db:
        programmes.save_scenario(
            db, name, programme.basis, ranking.simulated, figures, programme.table
        )


@public
def delete_scenario(store: StorePath, name: str) -> None:
    """Remove a saved scenario.

    Parameters
    ----------
    name : str
        As it was saved.

    Examples
    --------
    >>> spanwise.save_scenario("demo.duckdb", "Lean", spanwise.plan("demo.duckdb", 1e9, 2))
    >>> spanwise.delete_scenario("demo.duckdb", "Lean")
    """
    _require_scenario(store, name)
    with programme_transaction(store, tr("Deleted the scenario {name}", name=name)) as db:
        programmes.delete_scenario(db, name)


@public
def compare_scenarios(store: StorePath) -> pd.DataFrame:
    """The saved scenarios, side by side.

    Returns
    -------
    DataFrame
        A row for each, as it was saved. It is `current` until the data or a decision changes.
        `budgets`, `poor_share` and `risk` are lists, by year from `first_year`. `poor_by` says
        whether that share is by the "lowest part", or of the "deck" alone.

    Examples
    --------
    >>> len(spanwise.compare_scenarios("demo.duckdb"))
    0
    """
    basis = basis_of(open_store(store), current_holds(store))
    with database.reading(store_path(store), views=False) as db:
        saved = programmes.scenarios(db)
    for scenario in saved:
        scenario.update(_IF_NOT_SAVED | scenario)
        scenario["current"] = scenario.pop("basis") == basis
    return pd.DataFrame(saved)


def scenario_names(store: StorePath) -> list[str]:
    """Oldest first."""
    with database.reading(store_path(store), views=False) as db:
        return [scenario["name"] for scenario in programmes.scenarios(db)]


def programme_years(store: StorePath, name: str) -> pd.Series:
    """The year in which each funded bridge's work starts, by `bridge_id`."""
    _require_scenario(store, name)
    with database.reading(store_path(store)) as db:
        return programmes.scenario_actions(db, name).groupby("bridge_id")["year"].min()


def current_holds(store: StorePath) -> pd.DataFrame:
    """`until_year` and `reason` of the deferred and excluded bridges, by id."""
    with database.reading(store_path(store)) as db:
        return programmes.holds(db).set_index("bridge_id")


def basis_of(snapshot: Snapshot, holds: pd.DataFrame) -> str:
    """Changes with anything in the store that a programme depends on."""
    return (
        f"{_METHOD}/{snapshot.revision}/{hashlib.sha256(holds.to_csv().encode()).hexdigest()[:8]}"
    )


def _require_scenario(store: StorePath, name: str) -> None:
    if name not in scenario_names(store):
        raise SpanwiseError(tr('There is no scenario "{name}" in this store.', name=name))
