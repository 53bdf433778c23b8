"""Every bridge's score, in the order of the ids.

The whole network is scored once and kept. The bridges that have a pin or a recent entry are then
scored again by themselves, and put in their places.
"""

from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import pandas as pd

from spanwise.deck.forecast import interval
from spanwise.deck.models import ASSUMED as ASSUMED_PACE
from spanwise.language import tr
from spanwise.network.descriptions import flags
from spanwise.network.norms import Norms
from spanwise.network.records import rows_of, works_of
from spanwise.network.spans import DECK
from spanwise.network.works import open_pins, works_done
from spanwise.notes import translatable
from spanwise.planning.bridges import with_keys_of, with_pins
from spanwise.planning.case import Case
from spanwise.planning.phrases import joined_labels
from spanwise.planning.ranking.scores import Merits, Scores
from spanwise.planning.risks.earthquake import FROM_RATIO
from spanwise.planning.risks.risk import ASSUMED, SCREENING
from spanwise.planning.subsets import placed
from spanwise.scales import Scale
from spanwise.store import kept
from spanwise.workflows.forecasts.cases import Gathered, gather
from spanwise.workflows.forecasts.fitting import fitted, known_until, norms_of
from spanwise.workflows.forecasts.forecasting import draws_for, seeded
from spanwise.workflows.snapshot import Progress, Snapshot

_DRAWS = 80
_PINNED = {"action": "str", "reason": "str", "year": float, "cost": float}


@dataclass(frozen=True)
class Scored:
    merits: Merits
    table: pd.DataFrame  # by id: all that is shown of a bridge, its rank and reason apart
    multiples: np.ndarray  # [bridge, draw], from `Scores.under`
    norms: Norms = field(metadata={"shared": True})


def scored(snapshot: Snapshot, horizon: int, as_of: int, seed: int, progress: Progress) -> Scored:
    settled, key = snapshot.settled, (horizon, as_of, seed)

    def whole() -> Scored:
        fitted(settled, as_of, progress)
        progress(tr("Forecasting each bridge"))
        gathered = gather(settled, as_of, horizon)
        kept.let_go()
        progress(tr("Ranking, and finding how far each rank could move"))
        return _score(gathered, draws_for(norms_of(settled, as_of)["forecasts"], _DRAWS), seed)

    found = settled.derive_from_terms(("scores", *key), whole, keep=True)
    if snapshot.recent:
        found = snapshot.derive_from_terms(
            ("entered", *key), partial(_with_entries, found, snapshot, seed)
        )
    found = _with_pins(found, snapshot)
    return replace(found, table=found.merits.with_scores(found.table))


def _score(gathered: Gathered, draws: int, seed: int) -> Scored:
    scores, rng, parts = Scores(gathered.case), seeded(seed), gathered.parts
    multiples, chances = np.empty((draws, len(gathered.case)), np.float32), []
    for i, courses in enumerate(zip(*(p.draws(draws, rng) for p in parts.values()), strict=True)):
        by_part = dict(zip(parts, courses, strict=True))
        multiples[i] = scores.under(by_part)
        chances.append(by_part[DECK].poor[:, -1].copy())
    low, high = interval(gathered.found["p_poor"].to_numpy(), chances)
    table = pd.concat([gathered.shown(), scores.unheld_table()], axis=1)
    scale = gathered.case.scale
    more = {
        f"{part}rating": _ratings(scale, table[f"{part}grade"], table[f"{part}value"])
        for part in ("", "structure_", "lowest_")
    }
    more |= {f"pinned_{n}": pd.Series(np.nan, table.index, kind) for n, kind in _PINNED.items()}
    more |= {"p_poor_low": low, "p_poor_high": high}
    more |= {"flags": flags(table), "assumed": _assumed(table)}
    table = pd.concat([table, pd.DataFrame(more, copy=False)], axis=1)
    return Scored(scores.merits, table, multiples.T, gathered.norms)


def _with_entries(whole: Scored, snapshot: Snapshot, seed: int) -> Scored:
    case = whole.merits.case
    rows = rows_of(case.bridges.ids, {entry.bridge_id for entry in snapshot.recent})
    if not len(rows):
        return whole
    records = snapshot.records_of(set(case.bridges.ids[rows]))
    own = gather(snapshot, case.as_of, case.horizon, (records, whole.norms))
    rows = rows_of(case.bridges.ids, own.case.bridges.ids)
    own = replace(own, case=_alike(own.case, case))
    part = _score(own, whole.multiples.shape[1], seed)
    whole = replace(whole, merits=replace(whole.merits, case=_alike(case, own.case)))
    return placed(whole, rows, replace(part, table=part.table.drop(columns="twin")))


def _alike(case: Case, other: Case) -> Case:
    return replace(case, bridges=with_keys_of(case.bridges, other.bridges))


def _with_pins(whole: Scored, snapshot: Snapshot) -> Scored:
    case, pins = whole.merits.case, snapshot.lists.pins
    if pins.empty:
        return whole
    works = works_done(works_of(snapshot.lists, snapshot.entries), known_until(case.as_of))
    pins = open_pins(pins, works)
    if not len(rows := rows_of(case.bridges.ids, pins.index)):
        return whole
    pins = pins[~pins.index.duplicated(keep="last")].loc[case.bridges.ids[rows], list(_PINNED)]
    case = replace(case, bridges=with_pins(case.bridges, rows, pins))
    scores = Scores(case.take(rows))
    own = pd.concat([scores.unheld_table(), pins.add_prefix("pinned_")], axis=1)
    merits = placed(replace(whole.merits, case=case), rows, scores.merits)
    return replace(whole, merits=merits, table=placed(whole.table, rows, own))


def _ratings(scale: Scale, positions: pd.Series, values: pd.Series) -> pd.Series:
    grades = pd.array([*scale.grades, None], dtype="str").take(positions.fillna(-1).to_numpy(int))
    numbers = values.dropna().map("{:.12g}".format).astype("str")
    return numbers.reindex(positions.index).fillna(pd.Series(grades, positions.index))


def _assumed(table: pd.DataFrame) -> pd.Series:
    return joined_labels(
        {
            "β": table["structural_basis"] == ASSUMED,
            translatable("seismic risk"): table["seismic_basis"].isin([ASSUMED, FROM_RATIO]),
            translatable("seismic class"): (table["seismic_basis"] == SCREENING)
            & table["class_assumed"],
            translatable("scour risk"): table["scour_basis"] == ASSUMED,
            translatable("traffic"): table["traffic"].isna(),
            translatable("detour"): table["detour_km"].isna(),
            translatable("area"): table["area_assumed"],
            translatable("age"): table["age_assumed"]
            | (table["year_built"].isna() & table["p_poor"].notna()),
            translatable("pace of deterioration"): table["model"] == ASSUMED_PACE,
        }
    )
