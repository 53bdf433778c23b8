"""Fitting the deck models, and testing them on the owner's own past."""

import datetime as dt
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
import pandas as pd

from spanwise.api import public
from spanwise.deck import backtest as testing
from spanwise.deck.backtest import Backtest
from spanwise.deck.counts.increments import implausible_counts
from spanwise.deck.covariates import DAMAGED
from spanwise.deck.estimates import TooLittleDataError
from spanwise.deck.histories import Histories
from spanwise.deck.models import DeckModel, fit_deck, fit_published
from spanwise.deck.selection import winner
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.network.norms import Norms
from spanwise.network.records import Records, rows_of
from spanwise.network.spans import DECK, Network, build_network
from spanwise.notes import Listing, Note, translatable
from spanwise.planning.subsets import placed
from spanwise.workflows.snapshot import (
    Progress,
    Snapshot,
    StorePath,
    checked_year,
    open_filled_store,
    quietly,
)

_Facts = TypeVar("_Facts", pd.Series, pd.DataFrame)
MODELS = ("best", "paper")
_ELEMENTS_USED = translatable(
    "The damaged share of the deck improved the forecast of ratings on the back-test, and is used."
)
_ELEMENTS_UNUSED = translatable(
    "Elements are not used to forecast ratings: no back-test has shown that they improve it."
)


@dataclass(frozen=True)
class Fitted:
    """`model` is what forecasts use: `ours`, unless a rival clearly won the back-test."""

    ours: DeckModel
    model: DeckModel
    check: Backtest | None
    uses_elements: bool


def network_of(snapshot: Snapshot, year: int | None = None) -> Network:
    """As known at the end of `year`. From this year on, that is all but work still to come."""
    until = known_until(year)

    def build() -> Network:
        norms = norms_of(snapshot, year) if snapshot.recent else None
        return build_network(snapshot.records, snapshot.scale, until, snapshot.work_names, norms)

    network = snapshot.derive_from_history(("network", until), build)
    if until < np.inf and network.spans["time"].isna().all():
        raise SpanwiseError(
            tr("The store has no inspection up to {year}. Choose a later year.", year=year)
        )
    return network


def norms_of(snapshot: Snapshot, year: int | None = None) -> Norms:
    """Among them are the "subject", the "first year", and how many "spans" and "forecasts"."""

    def find() -> Norms:
        network = network_of(snapshot.settled, year)
        network.norms.usual("first year", network.rows["time"].min)
        network.norms.usual("spans", lambda: len(network.spans))
        network.norms.usual("forecasts", lambda: sum(len(h.latest) for h in network.parts.values()))
        network.norms.usual("subject", lambda: network.subject)
        return network.norms.copy()

    return snapshot.settled.derive_from_history(("norms", known_until(year)), find, keep=True)


def samples_of(snapshot: Snapshot) -> dict[str, Histories]:
    """By part, what its model was fitted to."""

    def find() -> dict[str, Histories]:
        return {
            part: replace(own, covariates=own.covariates_at().reset_index(drop=True), source=None)
            for part, own in network_of(snapshot.settled).samples.items()
        }

    return snapshot.settled.derive_from_history("samples", find, keep=True)


def part_of_network(snapshot: Snapshot, records: Records, year: int | None = None) -> Network:
    """Of the bridges that `records` has, as they are within `network_of`."""
    norms = norms_of(snapshot, year)
    return build_network(records, snapshot.scale, known_until(year), snapshot.work_names, norms)


def by_bridge(
    snapshot: Snapshot,
    key: tuple[Hashable, ...],
    year: int | None,
    find: Callable[[Network], _Facts],
) -> _Facts:
    """`find` gives a row for each bridge, from that bridge's records alone. It is kept, and after
    an entry is run again only for the bridge concerned."""
    settled, key = snapshot.settled, (*key, known_until(year))
    whole = settled.derive_from_history(key, lambda: find(network_of(settled, year)), keep=True)
    if not len(rows := rows_of(whole.index, {entry.bridge_id for entry in snapshot.recent})):
        return whole

    def again() -> _Facts:
        own = find(part_of_network(snapshot, snapshot.records_of(set(whole.index[rows])), year))
        return placed(whole, rows_of(whole.index, own.index), own)

    return snapshot.derive_from_history(key, again)


def fitted(snapshot: Snapshot, year: int | None = None, progress: Progress = quietly) -> Fitted:
    snapshot = snapshot.settled

    def compute() -> Fitted:
        network = network_of(snapshot, year)
        progress(tr("Fitting the deterioration models"))
        histories = _without_elements(network.samples[DECK])
        ours = fit_deck(histories, network.scale)
        progress(tr("Testing the forecast on past inspections"))
        check = testing.usual_backtest(histories, network.scale)
        notes = _sample_note(network, DECK) + _slips(network)
        if histories is not network.samples[DECK]:
            better = _with_elements(network, check)
            ours, check, histories = better or (ours, check, histories)
            notes += (Note(_ELEMENTS_USED if better else _ELEMENTS_UNUSED),)
        ours = replace(ours, notes=ours.notes + notes)
        if (model := winner(histories, ours, check)) is not ours:
            model = replace(
                model, notes=tuple(dict.fromkeys(model.notes + _sample_note(network, DECK)))
            )
        return Fitted(ours, model, check, DAMAGED in histories.covariates)

    return snapshot.derive_from_history(("fit", known_until(year)), compute, keep=True)


def part_model(snapshot: Snapshot, part: str, year: int | None = None) -> DeckModel:
    """The deck's model, or the same rating model on another part."""
    if part == DECK:
        return fitted(snapshot, year).model
    settled = snapshot.settled
    return settled.derive_from_history(
        (f"fit of {part}", known_until(year)),
        lambda: _fit_part(network_of(settled, year), part),
        keep=True,
    )


def named_model(snapshot: Snapshot, name: str, year: int | None = None) -> DeckModel:
    if name not in MODELS:
        raise SpanwiseError(tr('The model must be best or paper, not "{name}".', name=name))
    fit, snapshot = fitted(snapshot, year), snapshot.settled
    if name == "best":
        return fit.model
    try:
        return snapshot.derive_from_history(
            ("paper", known_until(year)),
            lambda: fit_published(network_of(snapshot, year).samples[DECK], fit.ours),
            keep=True,
        )
    except TooLittleDataError as cause:
        raise SpanwiseError(
            tr(
                "The paper's model of damage counts cannot be fitted: {cause}. Use the model best.",
                cause=cause,
            )
        ) from None


@public
def backtest(store: StorePath, cutoff: int | None = None) -> Backtest:
    """Fit on the earlier inspections, and score each model on the later ones.

    Parameters
    ----------
    cutoff : int, optional
        The last year of the fit. By default it leaves about a third of the record to test on.

    Returns
    -------
    Backtest
        The scores of our forecast and of its rivals.

    Examples
    --------
    >>> spanwise.backtest("demo.duckdb").ratings[0].model
    'spanwise'
    """
    snapshot = open_filled_store(store).settled

    def histories() -> Histories:
        sample = network_of(snapshot).samples[DECK]
        used = DAMAGED in sample.covariates and fitted(snapshot).uses_elements
        return sample if used else _without_elements(sample)

    usual = snapshot.derive_from_history(
        "cutoff", lambda: testing.usual_cutoff(histories()), keep=True
    )
    try:
        if cutoff is None and usual is None:
            raise TooLittleDataError(Note("no span was inspected twice"))
        year = checked_year(usual if cutoff is None else cutoff, tr("The cutoff"))
        if year == usual and (check := fitted(snapshot).check):
            return check
        return snapshot.derive_from_history(
            ("backtest", year), lambda: testing.backtest(histories(), snapshot.scale, year)
        )
    except TooLittleDataError as cause:
        advice = (
            tr("Try the cutoff {usual}.", usual=usual)
            if usual
            else tr("Import an earlier round of inspections.")
        )
        raise SpanwiseError(
            tr("The forecast cannot be tested: {cause}. {advice}", cause=cause, advice=advice)
        ) from None


def known_until(year: int | None) -> float:
    return np.inf if year is None or year >= dt.date.today().year else year + 1.0


def _without_elements(histories: Histories) -> Histories:
    if DAMAGED not in histories.covariates:
        return histories
    return replace(histories, covariates=histories.covariates.drop(columns=DAMAGED))


def _with_elements(
    network: Network, without: Backtest | None
) -> tuple[DeckModel, Backtest, Histories] | None:
    """Only where the damaged share is chosen as a covariate, and then also wins the back-test."""
    histories = network.samples[DECK]
    if without is None or not without.ratings or not histories.covariates[DAMAGED].count():
        return None
    check = testing.usual_backtest(histories, network.scale)
    if check is None or check.ratings[0].rps >= without.ratings[0].rps - 1e-9:
        return None
    return fit_deck(histories, network.scale), check, histories


def _fit_part(network: Network, part: str) -> DeckModel:
    model = fit_deck(network.samples[part], network.scale)
    return replace(model, notes=model.notes + _sample_note(network, part))


def _sample_note(network: Network, part: str) -> tuple[Note, ...]:
    sample, whole = network.samples[part], network.parts[part]
    if sample is whole:
        return ()
    note = Note(
        "The models are fitted and tested on a fixed random sample of {used:,} of the {spans:,} "
        "spans. Every span is still forecast from its own record.",
        used=len(sample.latest),
        spans=len(whole.latest),
    )
    return (note,)


def _slips(network: Network) -> tuple[Note, ...]:
    slips = network.deck.take(implausible_counts(network.deck))
    places = [
        Note(
            "{id} in {year} ({count:,.0f})",
            id=network.spans["bridge_id"][span],
            year=int(time),
            count=count,
        )
        for span, time, count in zip(slips.span[:5], slips.time, slips.count, strict=False)
    ]
    named: Note | Listing = Listing(places, last="")
    if len(slips) > len(places):
        named = Note("{places} and more", places=named)
    note = Note(
        "Check these damage counts, which are far beyond all others and were left out of the "
        "fit: {named}.",
        named=named,
    )
    return (note,) if places else ()
