"""How far the list can be trusted: under other assumed values, and against the owner's own past."""

import numpy as np
import pandas as pd

from spanwise.api import public
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.network.spans import Network
from spanwise.planning.ranking import backtest
from spanwise.planning.ranking.backtest import RankingTest
from spanwise.planning.ranking.order import Order
from spanwise.planning.ranking.scores import Scores
from spanwise.planning.ranking.sensitivity import top_bridges
from spanwise.planning.ranking.tiers import RANKED
from spanwise.planning.scope import Scope, Where
from spanwise.workflows.data.scoping import in_scope
from spanwise.workflows.forecasts.cases import gather
from spanwise.workflows.forecasts.fitting import network_of
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.plan.ranking import checked_horizon, priorities
from spanwise.workflows.snapshot import (
    Progress,
    Snapshot,
    StorePath,
    checked_year,
    open_filled_store,
    quietly,
)

USUAL_TOP = 20


@public
def sensitivity(
    store: StorePath,
    horizon: int = 10,
    as_of: int | None = None,
    *,
    top: int = USUAL_TOP,
    where: Where = None,
    progress: Progress = quietly,
) -> pd.DataFrame:
    """How the head of the ranked tier holds as each assumed value is halved and doubled.

    Parameters
    ----------
    top : int
        How many bridges make the head.

    Returns
    -------
    DataFrame
        A bridge `stays` if it is in the head every time. `best_rank` and `worst_rank` are its
        range, and `setting` × `factor` is the change that gives the worst.

    Examples
    --------
    >>> len(spanwise.sensitivity("demo.duckdb", top=5))
    5
    """
    if top < 1:
        raise SpanwiseError(tr("Ask for at least one bridge."))
    snapshot = open_filled_store(store)
    return steadiness(
        snapshot, priorities(snapshot, horizon, as_of, 0, progress, where), top
    ).copy()


def steadiness(snapshot: Snapshot, ranked: Priorities, top: int = USUAL_TOP) -> pd.DataFrame:
    def compute() -> pd.DataFrame:
        found = top_bridges(ranked.merits, ranked.order, top).reset_index(drop=True)
        about = ranked.rows(found["rank"] - 1, "name", "region")
        table = pd.concat([about.reset_index(), found], axis=1)
        return table.assign(data="simulated") if ranked.about.simulated else table

    return snapshot.derive(("sensitivity", *ranked.key, top), compute, keep=True)


@public
def backtest_ranking(
    store: StorePath, cutoff: int, horizon: int = 10, *, where: Where = None
) -> RankingTest:
    """Rank as of a past year, and see where the sound bridges that became poor had stood.

    A bridge became poor if its lowest part was poor at any later inspection, even if since mended.

    Parameters
    ----------
    cutoff : int
        The year as of which to rank.

    Returns
    -------
    RankingTest
        Our order beside simpler ones.

    Examples
    --------
    >>> import datetime
    >>> spanwise.backtest_ranking("demo.duckdb", datetime.date.today().year - 8).newly_poor > 0
    True
    """
    snapshot, year = open_filled_store(store), checked_year(cutoff, tr("The cutoff"))
    key = ("ranking test", year, checked_horizon(horizon), scope := snapshot.scope(where))
    return snapshot.derive(key, lambda: _tested(snapshot, year, horizon, scope))


def _tested(snapshot: Snapshot, cutoff: int, horizon: int, scope: Scope) -> RankingTest:
    then, poor_index = gather(snapshot, cutoff, horizon), snapshot.scale.poor_index
    case, scores = then.case, Scores(then.case)
    later = _lowest_after(network_of(snapshot), cutoff + 1).reindex(case.bridges.ids)
    tested = scores.of_tier(RANKED) & (case.lowest < poor_index) & later["grade"].notna().to_numpy()
    if scope:
        tested &= in_scope(snapshot, scope, cutoff).to_numpy()
    rows = Order(scores, np.flatnonzero(tested), then.found["damage_per_m2"].to_numpy()).rows
    poor = later["grade"].to_numpy()[rows] >= poor_index
    if not poor.any():
        message = tr(
            "The ranking cannot be tested: no bridge that was sound in {cutoff} was poor at a "
            "later inspection.",
            cutoff=cutoff,
        )
        raise SpanwiseError(message)
    area, traffic = case.bridges.area_m2[rows], case.stakes.traffic[rows]
    orders = {
        backtest.OURS: [-scores.score[rows].round(10)],
        backtest.WORST_FIRST: [-case.lowest[rows], -(traffic / area).round(10)],
        backtest.WORST_ALONE: [-case.lowest[rows]],
        backtest.OLDEST_FIRST: [then.described["year_built"].to_numpy()[rows]],
    }
    curves = backtest.compare_orders(orders, area, traffic, poor)
    return RankingTest(
        cutoff,
        int(later["time"].iloc[rows].max()),
        len(rows),
        int(poor.sum()),
        bool(np.isnan(case.bridges.use.traffic[rows]).mean() > 0.5),
        curves.loc[backtest.HEAD].unstack().loc[list(orders)],
        curves,
    )


def _lowest_after(network: Network, start: float) -> pd.DataFrame:
    """By bridge: the worst `grade` of any part from `start` on, and the last rating's `time`."""
    found = []
    for part, histories in network.parts.items():
        rated = histories.rated.take(histories.rated.observed)
        later = rated.take((rated.time >= start) & network.present(part).to_numpy()[rated.span])
        ids = network.spans["bridge_id"].array.take(later.span)
        found.append(pd.DataFrame({"grade": later.grade, "time": later.time}, ids))
    return pd.concat(found).groupby(level=0).max()
