"""The main job: which bridges to renew first, and why."""

import numpy as np
import pandas as pd

from spanwise.api import public
from spanwise.arrays import FloatArray, IntArray
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.network.records import rows_of
from spanwise.notes import worded
from spanwise.planning.ranking.order import Order
from spanwise.planning.scope import Where
from spanwise.results.ranking import Ranking
from spanwise.workflows.data.scoping import in_scope
from spanwise.workflows.forecasts.fitting import fitted, norms_of
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.plan.scoring import scored
from spanwise.workflows.snapshot import (
    Progress,
    Snapshot,
    StorePath,
    checked_year,
    open_filled_store,
    quietly,
)

MAX_HORIZON = 50


@public
def rank(
    store: StorePath,
    horizon: int = 10,
    as_of: int | None = None,
    *,
    seed: int = 0,
    where: Where = None,
    progress: Progress = quietly,
) -> Ranking:
    """Every bridge in order of priority, with its reason.

    Returns
    -------
    Ranking
        `table` has a row for each bridge, and `save` writes it.

    Examples
    --------
    >>> spanwise.rank("demo.duckdb", horizon=15).table.loc[0, "tier"]
    'safety'
    """
    return priorities(open_filled_store(store), horizon, as_of, seed, progress, where).ranking


def priorities(
    snapshot: Snapshot,
    horizon: int,
    as_of: int | None,
    seed: int = 0,
    progress: Progress = quietly,
    where: Where = None,
) -> Priorities:
    year, scope = checked_year(as_of, tr("The as-of year")), snapshot.scope(where)
    checked_horizon(horizon)
    chosen = in_scope(snapshot, scope, year).to_numpy() if scope else None

    def compute() -> Priorities:
        whole = snapshot.derive(
            ("pinned", horizon, year, seed), lambda: scored(snapshot, horizon, year, seed, progress)
        )
        order = Order(whole.merits, listed_rows(whole.table, chosen), _tie_breaker(whole.table))
        fit = fitted(snapshot, year)
        about = Ranking(
            pd.DataFrame(),
            year,
            horizon,
            snapshot.scale,
            norms_of(snapshot, year)["subject"],
            fit.model.name,
            worded(fit.model.warnings),
            fit.check,
            snapshot.settings,
            snapshot.totals.simulated,
            snapshot.revision,
            scope,
            snapshot.treatments.rows,
        )
        return Priorities(about, whole, order)

    return snapshot.derive(("ranking", horizon, year, seed, scope), compute)


def checked_horizon(horizon: int) -> int:
    if not 1 <= horizon <= MAX_HORIZON:
        raise SpanwiseError(
            tr(
                "The horizon must be 1 to {most} years, not {given}.",
                most=MAX_HORIZON,
                given=horizon,
            )
        )
    return horizon


def listed_rows(table: pd.DataFrame, chosen: np.ndarray | None) -> IntArray:
    """A border bridge that is there under both its owners is listed once, by its worse record."""
    chosen = np.ones(len(table), bool) if chosen is None else chosen.copy()
    own = np.flatnonzero(chosen & (table["twin"] != "").to_numpy())
    named = table["twin"].iloc[own]
    twins = rows_of(table.index, named.unique())
    twin = twins[table.index[twins].get_indexer(named)]
    grade = np.nan_to_num(np.fmax(table["grade"], table["structure_grade"]).to_numpy(), nan=-1)
    lesser = (grade[own] < grade[twin]) | ((grade[own] == grade[twin]) & (own > twin))
    chosen[own[chosen[twin] & lesser]] = False
    return np.flatnonzero(chosen)


def _tie_breaker(table: pd.DataFrame) -> FloatArray:
    """From 0 up: the worse number within a band of an index, or else the more damage."""
    return table["badness"].rank().fillna(table["damage_per_m2"]).to_numpy(float)
