"""The bridges to assess next."""

import pandas as pd

from spanwise.api import public
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.planning.ranking.assess_next import STRUCTURAL, candidates
from spanwise.planning.risks.risk import SCREENING
from spanwise.planning.scope import Where
from spanwise.wording import odds, percent, sentences
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.plan.ranking import priorities
from spanwise.workflows.snapshot import Progress, Snapshot, StorePath, open_filled_store, quietly

COLUMNS = [
    *("bridge_id", "name", "region", "study", "rank", "rank_if_weak", "rank_if_strong"),
    *("chance_of_safety", "expected_shift", "reason"),
]


@public
def assess_next(
    store: StorePath,
    horizon: int = 10,
    as_of: int | None = None,
    *,
    top: int = 20,
    where: Where = None,
    progress: Progress = quietly,
) -> pd.DataFrame:
    """The bridges whose rank an assessment could change most.

    Parameters
    ----------
    top : int
        How many.

    Returns
    -------
    DataFrame
        Each with the `study` that it needs, its `rank`, `rank_if_weak` and `rank_if_strong`.

    Examples
    --------
    >>> len(spanwise.assess_next("demo.duckdb", top=5))
    5
    """
    if top < 1:
        raise SpanwiseError(tr("Ask for at least one bridge."))
    snapshot = open_filled_store(store)
    return next_assessments(snapshot, priorities(snapshot, horizon, as_of, 0, progress, where), top)


def next_assessments(snapshot: Snapshot, ranked: Priorities, top: int) -> pd.DataFrame:
    ranking = ranked.about

    def find() -> pd.DataFrame:
        built = ranked.by_id["year_built"].to_numpy()[ranked.order.rows]
        return candidates(ranked.merits, ranked.order.rows, built)

    found = snapshot.derive(("assess next", *ranked.key), find, keep=True).head(top)
    facts = "name", "region", "seismic_basis", "seismic_pf_used", "year_built"
    rows = ranked.rows(found["rank"] - 1, *facts).join(found)
    rows["reason"] = [_reason(row, ranking.settings.beta_floor) for _, row in rows.iterrows()]
    table = rows.reset_index()[COLUMNS]
    return table.assign(data="simulated") if ranking.simulated else table


def _reason(row: pd.Series, floor: float) -> str:
    if row["study"] != STRUCTURAL:
        return tr(
            translatable("Its seismic risk of {odds} a year comes from screening alone.")
            if row["seismic_basis"] == SCREENING
            else translatable("Its seismic risk of {odds} a year is assumed."),
            odds=odds(row["seismic_pf_used"]),
        )
    built = row["year_built"]
    return sentences(
        tr("It has no β.")
        if pd.isna(built)
        else tr("It was built in {year:.0f} and has no β.", year=built),
        tr(
            "The assumed chance of finding one below {floor:g}, which means the safety tier, is "
            "{chance}.",
            floor=floor,
            chance=percent(row["chance_of_safety"]),
        ),
    )
