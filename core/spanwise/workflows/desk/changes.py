"""Which bridges have moved in the list, since a year or since an import, and why."""

import numpy as np
import pandas as pd

from spanwise.api import public
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.network.records import works_of
from spanwise.network.works import works_done
from spanwise.planning.actions import JOINT
from spanwise.planning.scope import Where
from spanwise.reports.text import changes as words
from spanwise.store import database, imports
from spanwise.workflows.data.importing import import_history
from spanwise.workflows.forecasts.fitting import known_until, norms_of
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.plan.ranking import priorities
from spanwise.workflows.snapshot import (
    Progress,
    Snapshot,
    StorePath,
    checked_year,
    open_before_import,
    open_filled_store,
    quietly,
)

_OFFERED = 20  # imports
_HEAD = 10  # added to both ranks, so that a step at the very top does not dwarf a leap below it


@public
def changes(
    store: StorePath,
    since: int | None = None,
    *,
    since_import: int | None = None,
    horizon: int = 10,
    where: Where = None,
    progress: Progress = quietly,
) -> pd.DataFrame:
    """The bridges whose rank or record has changed, each with the cause.

    Parameters
    ----------
    since : int, optional
        The year whose list, as `rank` gives it with `as_of`, is compared with today's. By default
        last year.
    since_import : int, optional
        In its place, a number from `import_history`: the list as it would be without that import
        and all that came after it.

    Returns
    -------
    DataFrame
        `bridge_id`, `rank_before`, `rank` and `cause`, with the tiers and scores. Those with
        `own_news` come first, and then the largest moves.

    Examples
    --------
    >>> list(spanwise.changes("demo.duckdb"))[:4]
    ['bridge_id', 'rank_before', 'rank', 'cause']
    """
    snapshot = open_filled_store(store)
    if since is not None and since_import is not None:
        raise SpanwiseError(tr("Give a year or an import, not both."))
    if since is None and since_import is None:
        since = snapshot.day.year - 1
    if since is not None and checked_year(since, tr("The year")) >= snapshot.day.year:
        message = tr("Choose a year before {year}, or an import.", year=snapshot.day.year)
        raise SpanwiseError(message)
    scope = snapshot.scope(where)

    def compare() -> pd.DataFrame:
        now = priorities(snapshot, horizon, None, 0, progress, scope.texts)
        earlier = snapshot if since_import is None else _before(snapshot, since_import)
        progress(tr("Ranking the bridges as they were"))
        then = priorities(earlier, horizon, since, 0, progress, scope.texts)
        with database.reading(snapshot.path) as db:
            names = {} if since_import is None else imports.renamed(db)
        done, known = _works(snapshot, None, {}), _works(earlier, since, names)
        work = done.difference(known).to_frame(index=False).drop_duplicates(["bridge_id", "action"])
        return _compared(then, now, names, work.groupby("bridge_id")["action"].agg(JOINT.join))

    return snapshot.derive(("changes", since, since_import, horizon, scope), compare, keep=True)


def starting_points(snapshot: Snapshot) -> dict[tuple[int | None, int | None], str]:
    """Each `since` and `since_import` that has a list, in words. The likeliest comes first."""
    later = import_history(snapshot.path).iloc[:-1].head(_OFFERED)
    points: dict[tuple[int | None, int | None], str] = {
        (None, row.import_id): tr(
            "Before import {number}, of {date:%Y-%m-%d}: {files}",
            number=row.import_id,
            date=row.imported_at,
            files=row.files,
        )
        for row in later.itertuples()
    }
    first = np.nan_to_num(norms_of(snapshot)["first year"], nan=snapshot.day.year)
    years = range(snapshot.day.year - 1, int(first) - 1, -1)
    return points | {(year, None): tr("The end of {year}", year=year) for year in years}


def _before(snapshot: Snapshot, import_id: int) -> Snapshot:
    if import_id not in import_history(snapshot.path)["import_id"].tolist():
        raise SpanwiseError(
            tr("There is no import number {number} in this store.", number=import_id)
        )
    earlier = open_before_import(snapshot.path, import_id)
    if not earlier.totals.bridges:
        message = tr("The store had no bridges before import {number}.", number=import_id)
        raise SpanwiseError(message)
    return earlier


def _works(snapshot: Snapshot, year: int | None, names: dict[str, str]) -> pd.MultiIndex:
    done = works_done(works_of(snapshot.lists, snapshot.entries), known_until(year))
    done["bridge_id"] = _renamed(done["bridge_id"], names)
    return pd.MultiIndex.from_frame(done[["bridge_id", "work_date", "action"]])


def _renamed(ids: pd.Series, names: dict[str, str]) -> pd.Series:
    return ids.map(names).astype("str").fillna(ids) if names else ids


def _compared(
    then: Priorities, now: Priorities, names: dict[str, str], work: pd.Series
) -> pd.DataFrame:
    old, new = (
        own.columns("bridge_id", "rank", "name", "region", *words.COMPARED) for own in (then, now)
    )
    old = old.assign(bridge_id=_renamed(old["bridge_id"], names)).drop_duplicates("bridge_id")
    ids = pd.Index(pd.concat([new["bridge_id"], old["bridge_id"]]).unique(), name="bridge_id")
    old, new = (own.set_index("bridge_id").reindex(ids) for own in (old, new))
    own = words.own_causes(old, new, work.astype("str").reindex(ids), now.about.subject)
    aged, rose = then.about.as_of < now.about.as_of, new["rank"] < old["rank"]
    table = pd.DataFrame(
        {
            "rank_before": old["rank"].astype("Int64"),
            "rank": new["rank"].astype("Int64"),
            "cause": own.where(own != "", words.other_causes(old, new, rose, aged)),
            **{name: new[name].fillna(old[name]) for name in ("name", "region")},
            "tier_before": old["tier"],
            "tier": new["tier"],
            "score_before": old["score"],
            "score": new["score"],
            "own_news": own != "",
        }
    )
    before, after = (own["rank"].fillna(len(ids)) + _HEAD for own in (old, new))
    order = np.lexsort((-np.abs(np.log(before / after)), ~table["own_news"]))
    table = table.iloc[order[(table["own_news"] | (old["rank"] != new["rank"])).to_numpy()[order]]]
    return table.reset_index().assign(**{"data": "simulated"} if now.about.simulated else {})
