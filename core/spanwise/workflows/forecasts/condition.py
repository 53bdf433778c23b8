"""How much of the network is good, fair and poor, today and if nothing is done."""

import numpy as np

from spanwise.api import public
from spanwise.deck.forecast import Forecaster
from spanwise.planning.condition import shares_of
from spanwise.planning.scope import Where
from spanwise.results.shares import Condition
from spanwise.workflows.data.scoping import on_nhs
from spanwise.workflows.forecasts.fitting import network_of, part_model
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.plan.ranking import priorities
from spanwise.workflows.snapshot import Progress, Snapshot, StorePath, open_filled_store, quietly


@public
def condition(
    store: StorePath,
    horizon: int = 10,
    as_of: int | None = None,
    *,
    where: Where = None,
    progress: Progress = quietly,
) -> Condition:
    """Good, fair and poor by each bridge's lowest part, by count and by deck area.

    Returns
    -------
    Condition
        The shares at the last inspection, and forecast for each year of the horizon.

    Examples
    --------
    >>> round(sum(spanwise.condition("demo.duckdb").by_area.values()), 6)
    1.0
    """
    snapshot = open_filled_store(store)
    return condition_of(snapshot, priorities(snapshot, horizon, as_of, 0, progress, where))


def condition_of(snapshot: Snapshot, ranked: Priorities) -> Condition:
    ranking = ranked.about

    def compute() -> Condition:
        case, rows = ranked.case, np.flatnonzero(ranked.places >= 0)
        models = {part: _model_name(snapshot, part, ranking.as_of) for part in case.parts}
        nhs = shares_of(case, rows[on_nhs(snapshot, ranking.as_of)[rows]], models)
        return Condition(
            **vars(shares_of(case, rows, models)),
            nhs=nhs if nhs.bridges else None,
            scale=ranking.scale,
            decks_alone=len(case.parts) == 1 and ranking.subject != "bridge",
            scope=ranking.scope,
            simulated=ranking.simulated,
        )

    return snapshot.derive_from_terms(("condition", *ranked.key), compute, keep=True)


def _model_name(snapshot: Snapshot, part: str, year: int) -> str:
    model = part_model(snapshot, part, year)
    if model.name == model.ratings_name:
        return model.name
    settled = snapshot.settled

    def commonest() -> str:
        return Forecaster(model, network_of(settled, year).parts[part], np.zeros(1)).commonest_model

    return settled.derive_from_history(("model name", part, year), commonest, keep=True)
