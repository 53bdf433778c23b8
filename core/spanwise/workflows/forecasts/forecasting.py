"""Forecasts for spans and for the network, if nothing is repaired."""

import datetime as dt
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from spanwise.api import public
from spanwise.arrays import FloatArray, IntArray
from spanwise.bands import Bands
from spanwise.deck.forecast import Forecaster, interval
from spanwise.deck.histories import UNRATED, Histories
from spanwise.deck.models import DeckModel
from spanwise.deck.totals import poor_share_interval
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.network.descriptions import service_state
from spanwise.network.rollup import index_values
from spanwise.network.spans import DECK, Network
from spanwise.planning.scope import Scope, Where
from spanwise.workflows.data.scoping import in_scope
from spanwise.workflows.forecasts.damage import damage_growth, share_forecast
from spanwise.workflows.forecasts.fitting import fitted, named_model, network_of, norms_of
from spanwise.workflows.snapshot import (
    Progress,
    Snapshot,
    StorePath,
    checked_year,
    open_filled_store,
    quietly,
)

OUTLOOK_YEARS = 30
OUTLOOK_SPANS = 10_000
_DRAWS = 200
_SPAN_DRAWS = 1_000_000  # spans × draws, above which large networks take fewer


def draws_for(spans: int, most: int = _DRAWS) -> int:
    return int(np.clip(_SPAN_DRAWS // max(spans, 1), 20, most))


def mid_years(years: IntArray) -> FloatArray:
    return years.astype(float) + 0.5


def seeded(seed: int) -> np.random.Generator:
    if seed < 0:
        raise SpanwiseError(tr("The seed must be 0 or more."))
    return np.random.default_rng(seed)


@public
def forecast(
    store: StorePath,
    year: int,
    model: str = "best",
    *,
    seed: int = 0,
    where: Where = None,
    progress: Progress = quietly,
) -> pd.DataFrame:
    """Each span's condition in a given year, if nothing is repaired.

    Parameters
    ----------
    year : int
        The forecast is for its middle. A past year is forecast from what was known by its end.
    model : {"best", "paper"}
        As in `fit`.

    Returns
    -------
    DataFrame
        A row for each span: `p_<grade>` for each grade, `p_poor`, and `expected_damage_count` where
        there are counts, with 95% intervals. On an index, also `expected_rating`; and with
        elements or damaged areas, `expected_damaged_share` and `expected_damage_area_m2`.

    Examples
    --------
    >>> bool(spanwise.forecast("demo.duckdb", 2050)["p_poor"].max() <= 1)
    True
    """
    snapshot = open_filled_store(store)
    fitted(snapshot, checked_year(year, tr("The year")), progress)
    network = network_of(snapshot, year)
    deck = named_model(snapshot, model, year)
    progress(tr("Forecasting"))
    forecaster = Forecaster(deck, network.deck, np.array([year + 0.5]))
    central = forecaster.central()
    draws = forecaster.draws(draws_for(len(network.spans)), seeded(seed))
    p_poor, counts = zip(*((d.p_poor[:, 0], d.expected_count[:, 0]) for d in draws), strict=True)
    table = network.spans[["bridge_id", "span_id"]].copy()
    if snapshot.totals.scale:
        table[[f"p_{grade}" for grade in deck.scale.grades]] = central.probabilities[:, 0]
    if bands := deck.scale.bands:
        table["expected_rating"] = _expected_index(network, bands, central.probabilities[:, 0])
    table["p_poor"] = central.p_poor[:, 0]
    table["p_poor_low"], table["p_poor_high"] = interval(central.p_poor[:, 0], list(p_poor))
    if len(network.deck.counted):
        table["expected_damage_count"] = expected = central.expected_count[:, 0]
        table["expected_count_low"], table["expected_count_high"] = interval(expected, list(counts))
        table["damage_count_low"] = forecaster.count_quantile(0.025)[:, 0]
        table["damage_count_high"] = forecaster.count_quantile(0.975)[:, 0]
    if (growth := damage_growth(snapshot, year)).model:
        spans = np.arange(len(table))
        shares = share_forecast(snapshot, network, growth, spans, np.full(len(spans), year + 0.5))
        areas = shares.mul(network.spans["area_m2"], axis=0)
        table["expected_damaged_share"] = shares["share"]
        table[["expected_damage_area_m2", "damage_area_low", "damage_area_high"]] = areas.to_numpy()
    table["model"] = forecaster.model_names
    gone = ~network.present(DECK)
    table.loc[gone, table.columns[2:]] = np.nan
    table["area_assumed"] = network.spans["area_assumed"]
    retired = service_state(network, snapshot.settings, year)["retired"]
    table["retired"] = table["bridge_id"].map(retired)
    if snapshot.totals.simulated:
        table["data"] = "simulated"
    if scope := snapshot.scope(where):
        chosen = table["bridge_id"].map(in_scope(snapshot, scope, year))
        return table[chosen].reset_index(drop=True)
    return table


@dataclass(frozen=True)
class NetworkOutlook:
    """For the spans in service that have a forecast."""

    mix: pd.DataFrame  # by year: the expected share of spans in each grade
    poor_share: pd.Series
    spans: pd.DataFrame  # each one's rating, years until poor, and order today and at the horizon
    sampled: bool
    poor_low: pd.Series  # the 90% interval of `poor_share`, allowing for the model being wrong
    poor_high: pd.Series

    @property
    def soonest(self) -> pd.DataFrame:
        columns = ["bridge_id", "span_id", "rating", "years_until_poor", "p_poor"]
        return self.spans.sort_values(["years_until_poor", "order_future"])[columns]


def network_outlook(
    snapshot: Snapshot, horizon: int, whole: bool = False, where: Where = None
) -> NetworkOutlook:
    """Beyond `OUTLOOK_SPANS` it is of a sample of the bridges, unless the `whole` is asked for."""
    fit, scope = fitted(snapshot), snapshot.scope(where)
    if whole and norms_of(snapshot)["spans"] > OUTLOOK_SPANS:
        return _outlook(snapshot, _within(snapshot, scope), fit.model, horizon)

    def compute() -> NetworkOutlook:
        chosen = _within(snapshot, scope)
        network = chosen.thinned(OUTLOOK_SPANS)
        outlook = _outlook(snapshot, network, fit.model, horizon)
        return replace(outlook, sampled=network is not chosen)

    return snapshot.derive_from_terms(("outlook", horizon, scope), compute, keep=True)


def _within(snapshot: Snapshot, scope: Scope) -> Network:
    network = network_of(snapshot)
    return network.of_bridges(in_scope(snapshot, scope).to_numpy()) if scope else network


def _outlook(
    snapshot: Snapshot, network: Network, model: DeckModel, horizon: int
) -> NetworkOutlook:
    scale, this_year = snapshot.scale, dt.date.today().year
    years = this_year + np.arange(max(OUTLOOK_YEARS, horizon) + 1)
    retired = service_state(network, snapshot.settings, this_year)["retired"]
    spans = network.spans[["bridge_id", "span_id"]].assign(
        grade=latest_grades(network.deck), damage_per_m2=_latest_density(network.deck)
    )
    in_service = (network.present(DECK) & ~spans["bridge_id"].map(retired)).to_numpy()
    totals = np.zeros((len(years), len(scale.grades)))
    p_poor, wait, mean_grade = np.full((3, len(spans)), np.nan)
    forecaster = Forecaster(model, network.deck, mid_years(years))
    for rows, chances in forecaster.central().blocks():
        poor = np.minimum(chances[..., scale.poor_index :].sum(axis=-1), 1.0)
        p_poor[rows], wait[rows] = poor[:, horizon], years_until_poor(poor)
        mean_grade[rows] = chances[:, horizon] @ np.arange(len(scale.grades))
        totals += chances[in_service[rows]].sum(axis=0)
    poor_now = spans["grade"] >= scale.poor_index
    spans["p_poor"] = np.where(poor_now, 1.0, p_poor)
    spans["years_until_poor"] = np.where(poor_now, 0, wait)
    kept = in_service & np.isfinite(p_poor)
    spans = spans[kept]
    today = spans["grade"].fillna(-1) + spans["damage_per_m2"].rank(pct=True).fillna(0.5) / 2
    spans["order_today"] = today.rank(ascending=False, method="min")
    future = (spans["p_poor"] + mean_grade[kept] / 1000).round(10)  # which orders the poor, too
    spans["order_future"] = future.rank(ascending=False, method="min")
    tenth = len(spans) / 10
    spans["overtakes"] = (spans["order_future"] <= tenth) & (spans["order_today"] > tenth)
    spans["rating"] = spans["grade"].map(dict(enumerate(scale.grades)))
    mix = pd.DataFrame(totals / max(len(spans), 1), years, scale.grades)
    share = mix.iloc[:, scale.poor_index :].sum(axis=1)
    known = poor_now[kept].sum() / max(len(spans), 1)
    low, high = poor_share_interval(known, share, forecaster.commonest_model, len(spans))
    return NetworkOutlook(mix, share, spans, False, pd.Series(low, years), pd.Series(high, years))


def _expected_index(network: Network, bands: Bands, chances: FloatArray) -> FloatArray:
    """The last number, moved by as much as the middle of its band is expected to move."""
    grades, middles = pd.Series(latest_grades(network.deck)), np.array(bands.middles)
    own = index_values(network, DECK, grades) - grades.map(dict(enumerate(middles)))
    ends = sorted((bands.best, bands.worst))
    return np.clip(chances @ middles + own.fillna(0).to_numpy(), ends[0], ends[1]).round(2)


def years_until_poor(p_poor: FloatArray) -> FloatArray:
    """When poor becomes more likely than not, from yearly chances. NaN if that is beyond them."""
    likely = p_poor[:, : OUTLOOK_YEARS + 1] >= 0.5
    return np.where(likely.any(axis=1), likely.argmax(axis=1), np.nan)


def latest_grades(histories: Histories) -> FloatArray:
    rated = histories.rated
    grade = np.full(histories.spans, UNRATED)
    grade[rated.span[rated.latest]] = rated.grade[rated.latest]
    return np.where(grade == UNRATED, np.nan, grade)


def _latest_density(histories: Histories) -> FloatArray:
    now = histories.counted.take(histories.counted.latest)
    density = np.full(histories.spans, np.nan)
    density[now.span] = now.count / now.area_m2
    return density
