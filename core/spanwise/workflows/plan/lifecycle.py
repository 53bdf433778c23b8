"""Whole lives: a network under three policies, and one bridge at its best."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from spanwise.api import public
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.planning.lifecycle import choices
from spanwise.planning.lifecycle.lives import lives_of
from spanwise.planning.lifecycle.policies import Outcome, follow_all
from spanwise.planning.programme.result import removals
from spanwise.planning.ranking.scores import Scores
from spanwise.planning.ranking.tiers import PLANNABLE, TIERS
from spanwise.planning.scope import Where
from spanwise.planning.treatments import WORK_TYPES
from spanwise.results.policies import Lifecycle
from spanwise.workflows.forecasts.forecasting import seeded
from spanwise.workflows.plan.planning_inputs import checked_budget, checked_years, planned_network
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.plan.ranking import priorities
from spanwise.workflows.plan.scenarios import current_holds
from spanwise.workflows.snapshot import Progress, Snapshot, StorePath, open_filled_store, quietly

USUAL_YEARS, MAX_YEARS = 50, 100
_MOST_BRIDGES = 25_000  # beyond which a sample stands for the network


@public
def lifecycle(
    store: StorePath,
    years: int = USUAL_YEARS,
    budget: float | None = None,
    *,
    horizon: int = 10,
    as_of: int | None = None,
    seed: int = 0,
    where: Where = None,
    progress: Progress = quietly,
) -> Lifecycle:
    """Simulate prevention, repairing when poor and replacing when urgent.

    Parameters
    ----------
    years : int
        How long each policy is followed.
    budget : float, optional
        For each year, in the store's currency at today's prices. Without one, all that a policy
        calls for is done.

    Returns
    -------
    Lifecycle
        Each policy's `owner_cost`, `other_loss`, `total` and `yearly`.

    Examples
    --------
    >>> list(spanwise.lifecycle("demo.duckdb", years=20).policies)
    ['preventive', 'repair when poor', 'replace when urgent']
    """
    snapshot = open_filled_store(store)
    checked_years(years, MAX_YEARS)
    limit, rng = np.inf if budget is None else checked_budget(budget), seeded(seed)
    ranked = priorities(snapshot, horizon, as_of, 0, progress, where)

    def compute() -> Lifecycle:
        network = planned_network(snapshot, ranked, current_holds(store))
        every = np.flatnonzero(network.plannable)
        if not len(every):
            raise SpanwiseError(tr("No bridge in service has a rating or an assessment to go by."))
        rows = np.sort(rng.choice(every, min(len(every), _MOST_BRIDGES), replace=False))
        lives, scale = network.lives.take(rows), len(every) / len(rows)
        weights = {
            by: own[rows] / (own[rows].sum() or np.nan) for by, own in network.weights.items()
        }
        first_year = ranked.about.as_of

        def report(year: int) -> None:
            if not year % 10:
                progress(tr("Simulating the policies: {year}", year=first_year + year))

        found = follow_all(lives, weights, np.full(years, limit / scale), seed, report)
        outcomes = {name: _scaled(own, scale, first_year, limit) for name, own in found.items()}
        inspections = float(network.inspections(years).mean()) * snapshot.settings.inspection_cost
        counts = len(every), len(rows)
        return Lifecycle(outcomes, budget, inspections, *counts, removals(network), ranked.ranking)

    # It is worked out apart from the snapshot's lock, so that no page waits for it.
    kept: list[Lifecycle] = snapshot.derive(("lifecycle", *ranked.key, years, budget, seed), list)
    if not kept:
        kept.append(compute())
    return kept[0]


@dataclass(frozen=True)
class BridgeLife:
    best: choices.BestSchedule
    removal: pd.DataFrame  # one row if it is closed or little used, and otherwise none


def bridge_life(snapshot: Snapshot, ranked: Priorities, bridge_id: str) -> BridgeLife | None:
    """None for a bridge that no programme would give work."""

    def compute() -> BridgeLife | None:
        if (place := ranked.place(bridge_id)) is None:
            return None
        scores = Scores(ranked.case.take(ranked.order.rows[[place]]))
        if TIERS[scores.tier[0]] not in PLANNABLE:
            return None
        life = lives_of(scores, np.arange(1))
        dispensable = choices.dispensable(life.case)[life.rows]
        return BridgeLife(
            choices.best_schedule(life), choices.removal_beside_renewal(life)[dispensable]
        )

    return snapshot.derive(("life", *ranked.key, bridge_id), compute)


def _scaled(found: Outcome, scale: float, first_year: int, limit: float) -> Outcome:
    yearly = found.yearly.set_axis(pd.Index(first_year + found.yearly.index, name="year"))
    yearly[["spent", "expected_loss", *WORK_TYPES]] *= scale
    yearly["spent"] = yearly["spent"].clip(upper=limit)  # or rounding might seem to pass it
    sums = ("owner_cost", "other_loss", "error", "remaining")
    return replace(found, yearly=yearly, **{name: scale * getattr(found, name) for name in sums})
