"""The models of elements and of damaged area, fitted to a store, and what they forecast."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import pandas as pd

from spanwise.arrays import FloatArray, IntArray
from spanwise.deck.damage.growth import ShareGrowth, Surveys, fit_share_growth
from spanwise.deck.damage.movement import Movement, fit_movement
from spanwise.deck.damage.rating import Comparison, ShareRating, compare_with_age, fit_share_rating
from spanwise.deck.estimates import TooLittleDataError
from spanwise.elements import KINDS, STATES
from spanwise.network.deck_surveys import births, last_repairs, rated_damage, surveys_of
from spanwise.network.element_rounds import successive
from spanwise.network.spans import Network
from spanwise.notes import Note, translatable
from spanwise.workflows.forecasts.fitting import known_until, network_of
from spanwise.workflows.snapshot import Snapshot

GROWTH = translatable("growth of the damaged share")
RATING = translatable("ratings from the damaged share")
_MOST_FITTED = 30_000  # decks, or pairs of inspections of one kind of element
_Fit = TypeVar("_Fit")


@dataclass(frozen=True)
class DamageGrowth:
    notes: tuple[Note, ...]  # why there is no model, or a weak one
    surveys: Surveys
    model: ShareGrowth | None


@dataclass(frozen=True)
class DamageRating:
    notes: tuple[Note, ...]
    rated: pd.DataFrame  # from `rated_damage`
    model: ShareRating | None


def _attempt(what: str, fit: Callable[[], _Fit]) -> tuple[_Fit | None, tuple[Note, ...]]:
    try:
        return fit(), ()
    except TooLittleDataError as error:
        return None, (
            Note(
                "The model of {what} was not fitted: {cause}.", what=Note(what), cause=error.cause
            ),
        )


def damage_growth(snapshot: Snapshot, year: int | None = None) -> DamageGrowth:
    def compute() -> DamageGrowth:
        surveys = surveys_of(network_of(snapshot, year))
        if not len(surveys.deck):
            return DamageGrowth((), surveys, None)
        step = -(-len(np.unique(surveys.deck)) // _MOST_FITTED)
        model, notes = _attempt(
            GROWTH, lambda: fit_share_growth(surveys.take(surveys.deck % step == 0))
        )
        if model and not model.from_rises:
            note = Note(
                "Few decks were measured twice, so growth compares young decks with old ones. "
                "Repairs that are not recorded make that too slow."
            )
            notes = (note,)
        return DamageGrowth(notes, surveys, model)

    return snapshot.derive_from_history(("damage growth", known_until(year)), compute, keep=True)


def damage_rating(snapshot: Snapshot, year: int | None = None) -> DamageRating:
    snapshot = snapshot.settled

    def compute() -> DamageRating:
        network = network_of(snapshot, year)
        rated = rated_damage(network)
        if network.elements.empty:
            return DamageRating((), rated, None)
        own = rated.iloc[:: len(rated) // _MOST_FITTED + 1]
        share, grade, span = (own[name].to_numpy() for name in ("share", "grade", "span"))
        model, notes = _attempt(RATING, lambda: fit_share_rating(share, grade, span, network.scale))
        if rated.empty:
            note = Note(
                "No deck has a rating and elements from the same year, so the two are not related. "
                "Import both for one year."
            )
            notes = (note,)
        return DamageRating(notes, rated, model)

    return snapshot.derive_from_history(("damage rating", known_until(year)), compute, keep=True)


def damage_against_age(snapshot: Snapshot) -> Comparison | None:
    def compute() -> Comparison | None:
        rated = damage_rating(snapshot).rated
        share, age, grade, span = (rated[n].to_numpy() for n in ("share", "age", "grade", "span"))
        return _attempt(RATING, lambda: compare_with_age(share, age, grade, span, snapshot.scale))[
            0
        ]

    return snapshot.derive_from_history("damage against age", compute)


def movements(snapshot: Snapshot, year: int | None = None) -> dict[str, Movement]:
    """For each kind of element that the store has."""
    snapshot = snapshot.settled

    def compute() -> dict[str, Movement]:
        network = network_of(snapshot, year)
        before, after = successive(network.elements)
        found, kinds = {}, set(network.elements["kind"].unique())
        for kind in (kind for kind in KINDS if kind.name in kinds):
            rows = np.flatnonzero(after["kind"] == kind.name)
            rows = rows[:: len(rows) // _MOST_FITTED + 1]
            first, second = (own[list(STATES)].to_numpy()[rows] for own in (before, after))
            years = (after["time"] - before["time"]).to_numpy()[rows]
            found[kind.name] = fit_movement(
                first, second, years, Movement(np.array(kind.years, float))
            )
        return found

    return snapshot.derive_from_history(("movements", known_until(year)), compute, keep=True)


def share_forecast(
    snapshot: Snapshot, network: Network, growth: DamageGrowth, spans: IntArray, times: FloatArray
) -> pd.DataFrame:
    """A row for each span and time: `share`, and the `low` and `high` of what will be found.

    A recorded renewal ends the damage, and a repair takes off the share that the settings give.
    """
    surveys, model = growth.surveys, growth.model
    last = (
        pd.Series(np.arange(len(surveys.deck)), surveys.deck).groupby(level=0).max().reindex(spans)
    )
    known = last.notna().to_numpy()
    table = pd.DataFrame(np.nan, range(len(spans)), ["share", "low", "high"])
    if model is None or not known.any():
        return table
    now, span, time = surveys.take(last[known].to_numpy(int)), spans[known], times[known]
    born, repaired = births(network, span, time), last_repairs(network, span, time)
    renewed = born > now.time
    usual = pd.Series(surveys.age).median()
    age = np.where(renewed, 0, np.where(np.isnan(now.age), usual, now.age))
    since = np.where(renewed, born, now.time)
    share = np.where(renewed, 0, now.share)
    mended = repaired > since
    at_repair = age + np.where(mended, repaired - since, 0)
    share = model.mean(share, age, at_repair) * (1 - mended * snapshot.settings.repair_effect)
    ages = at_repair, age + time - since
    ends = [model.quantile(level, share, *ages) for level in (0.025, 0.975)]
    table.loc[known] = np.c_[model.mean(share, *ages), *ends]
    return table
