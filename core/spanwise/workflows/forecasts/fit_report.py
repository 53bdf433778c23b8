"""A fit as plain tables and sentences, for people and for programs."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from spanwise.api import public
from spanwise.deck.counts.growth import CountFit
from spanwise.deck.counts.measures import DENSITY
from spanwise.deck.counts.mixture import DamageRatingFit
from spanwise.deck.damage.growth import ShareGrowth
from spanwise.deck.damage.rating import ShareRating
from spanwise.deck.estimates import Estimate
from spanwise.deck.forecast import Forecaster
from spanwise.deck.models import ASSUMED, DeckModel
from spanwise.deck.ratings.ageing import AgeFit
from spanwise.deck.ratings.transitions import TransitionFit
from spanwise.network.spans import DECK
from spanwise.notes import Note, translatable, worded
from spanwise.scales import Scale
from spanwise.workflows.forecasts.damage import GROWTH, RATING, damage_growth, damage_rating
from spanwise.workflows.forecasts.fitting import fitted, named_model, network_of, samples_of
from spanwise.workflows.snapshot import Progress, Snapshot, StorePath, open_filled_store, quietly


@dataclass(frozen=True)
class ModelReport:
    name: str
    estimates: tuple[Estimate, ...]
    log_likelihood: float
    observations: int


@dataclass(frozen=True)
class FitReport:
    """The deck models as fitted, from `fit`.

    Attributes
    ----------
    model : str
        The best one in use.
    parts : tuple
        For each model, its `log_likelihood` and its `estimates`, each with a `name`, `value`,
        `standard_error` and `unit`.
    warnings : tuple of str
        Why a better model could not be used, and what is assumed.
    """

    model: str  # the best one in use
    spans_by_model: dict[str, int]
    parts: tuple[ModelReport, ...]
    damage_measure: str | None
    spearman: dict[str, float]
    warnings: tuple[str, ...]
    simulated: bool


@public
def fit(store: StorePath, model: str = "best", *, progress: Progress = quietly) -> FitReport:
    """Fit the deck models, and report them. Other functions fit by themselves.

    Parameters
    ----------
    model : {"best", "paper"}
        "paper" is Ninomiya and Kaito's method as published, and needs damage counts.

    Returns
    -------
    FitReport
        Estimates, standard errors, likelihoods and warnings.

    Examples
    --------
    >>> spanwise.fit("demo.duckdb").model
    'counts and ratings'
    """
    snapshot = open_filled_store(store)
    fitted(snapshot, progress=progress)
    deck = named_model(snapshot, model)
    link = deck.damage_rating
    rated = bool(samples_of(snapshot)[DECK].rated.observed.any())
    growth, rating = damage_growth(snapshot.settled), damage_rating(snapshot)
    has_elements = len(snapshot.filed.elements) > 0
    shares = [share_rating_report(rating.model, deck.scale)] if rating.model else []
    shares += [share_growth_report(growth.model)] if growth.model and has_elements else []
    return FitReport(
        deck.name if rated else translatable("counts alone") if deck.counts else "none",
        spans_by_model(snapshot, model),
        (*_parts(deck, with_ratings=rated and model == "best"), *shares),
        link.measure.chosen if link else None,
        link.measure.correlations if link else {},
        worded((*deck.warnings, *rating.notes, *growth.notes * has_elements)),
        snapshot.totals.simulated,
    )


def spans_by_model(snapshot: Snapshot, model: str = "best") -> dict[str, int]:
    def count() -> dict[str, int]:
        deck, histories = named_model(snapshot, model), network_of(snapshot.settled).deck
        used = Counter(Forecaster(deck, histories, np.zeros(1)).model_names)
        return {name: used[name] for name in sorted(used) if name}

    return snapshot.settled.derive_from_history(("models", model), count, keep=True)


def count_report(counts: CountFit) -> ModelReport:
    return ModelReport(
        translatable("damage growth"),
        _worded(counts.estimates),
        counts.log_likelihood,
        counts.observations,
    )


def share_growth_report(growth: ShareGrowth) -> ModelReport:
    return ModelReport(
        GROWTH, _worded(growth.estimates), growth.log_likelihood, growth.observations
    )


def share_rating_report(rating: ShareRating, scale: Scale) -> ModelReport:
    logit = rating.logit
    estimates = _worded(logit.estimates(scale.grades, Note("whole deck damaged")))
    return ModelReport(RATING, estimates, logit.log_likelihood, logit.observations)


def damage_rating_report(link: DamageRatingFit, scale: Scale) -> ModelReport:
    logit = link.logit
    unit = Note(
        translatable("defect per m²") if link.measure.chosen == DENSITY else translatable("defect")
    )
    estimates = _worded(logit.estimates(scale.grades, unit))
    return ModelReport(
        translatable("ratings from damage"), estimates, logit.log_likelihood, logit.observations
    )


def rating_report(ratings: TransitionFit | AgeFit, name: str) -> ModelReport:
    source = ratings.logit if isinstance(ratings, AgeFit) else ratings
    estimates = ratings.estimates[:-2] if name == ASSUMED else ratings.estimates
    return ModelReport(name, _worded(estimates), source.log_likelihood, source.observations)


def _parts(deck: DeckModel, with_ratings: bool) -> list[ModelReport]:
    parts = [count_report(deck.counts)] if deck.counts else []
    if deck.damage_rating:
        parts.append(damage_rating_report(deck.damage_rating, deck.scale))
    if with_ratings and isinstance(deck.ratings, TransitionFit | AgeFit):
        parts.append(rating_report(deck.ratings, deck.ratings_name))
    return parts


def _worded(estimates: tuple[Estimate, ...]) -> tuple[Estimate, ...]:
    return tuple(replace(own, name=str(own.name), unit=str(own.unit)) for own in estimates)
