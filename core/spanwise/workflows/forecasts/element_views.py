"""Elements and damaged shares beside their models, as the pages show them."""

import datetime as dt
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spanwise.arrays import FloatArray
from spanwise.deck.damage.growth import ShareGrowth, Surveys
from spanwise.elements import STATES, health_index, kind_of
from spanwise.network.element_rounds import bridge_health
from spanwise.network.span_rows import decimal_years
from spanwise.network.spans import DECK
from spanwise.workflows.forecasts.damage import damage_growth, movements, share_forecast
from spanwise.workflows.forecasts.fitting import known_until, network_of
from spanwise.workflows.snapshot import Snapshot

_YEARS_SHOWN = 30


@dataclass(frozen=True)
class BridgeElements:
    latest: pd.DataFrame  # each element's last record, with `kind`, `health` and `health_then`
    health: pd.Series  # of the bridge, by time
    found: pd.Series  # the deck's damaged share, by time
    forecast: pd.DataFrame  # of that share, by year: `share`, `low` and `high`


def bridge_elements(
    snapshot: Snapshot, bridge_id: str, as_of: int, end: int
) -> BridgeElements | None:
    """`health_then` is in the year `end`, if nothing is done after the inspection."""
    rows = snapshot.records_of([bridge_id]).elements
    rows = rows.assign(time=decimal_years(rows["inspection_date"]))
    rows = rows[rows["time"] < known_until(as_of)].drop_duplicates(
        ["element", "parent_element"], keep="last"
    )
    if rows.empty:
        return None
    paces, states = movements(snapshot, as_of), rows[list(STATES)].to_numpy()
    kinds = [getattr(kind_of(number), "name", "") for number in rows["element"]]
    then = [
        paces[kind].ahead(own[None], np.array([end + 0.5 - time]))[0] if kind in paces else own * 0
        for kind, own, time in zip(kinds, states, rows["time"], strict=True)
    ]
    latest = rows.assign(
        kind=kinds, health=health_index(states), health_then=health_index(np.array(then))
    )
    latest = latest.sort_values("element", key=lambda numbers: numbers.str.zfill(9))
    network, growth = network_of(snapshot, as_of), damage_growth(snapshot, as_of)
    spans = network.spans.index[network.spans["bridge_id"] == bridge_id][:1]
    own = growth.surveys.take(np.isin(growth.surveys.deck, spans))
    times: FloatArray = np.empty(0)
    if len(own.time):
        times = np.r_[own.time[-1], np.arange(own.time[-1] // 1 + 1, as_of + _YEARS_SHOWN) + 0.5]
    ahead = share_forecast(
        snapshot, network, growth, np.repeat(spans, len(times)).astype(int), times
    )
    health = bridge_health(network.elements[network.elements["bridge_id"] == bridge_id])
    return BridgeElements(
        latest, health.droplevel(0), pd.Series(own.share, own.time), ahead.set_axis(times).dropna()
    )


def network_shares(snapshot: Snapshot, years: int) -> tuple[float, float]:
    """The damaged share of the measured deck area: as last found, and so many years from now."""
    network, growth = network_of(snapshot), damage_growth(snapshot)
    last = pd.Series(growth.surveys.share, growth.surveys.deck).groupby(level=0).last()
    last = last[network.present(DECK)[last.index]]
    times = np.full(len(last), dt.date.today().year + years + 0.5)
    then = share_forecast(snapshot, network, growth, last.index.to_numpy(), times)["share"]
    weights = network.spans["area_m2"][last.index].to_numpy()
    weights = weights / weights.sum()
    return float(last @ weights), float(then @ weights)


def share_by_age(model: ShareGrowth, surveys: Surveys) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The decks as found, `age` and `share`; and from new, the fitted `share`, `low` and `high`."""
    found = pd.DataFrame({"age": surveys.age, "share": surveys.share}).dropna()
    ages = np.linspace(0, found["age"].quantile(0.99), 100)
    new = np.zeros(len(ages))
    low, high = (model.quantile(level, new, new, ages) for level in (0.025, 0.975))
    return found, pd.DataFrame(
        {"share": model.mean(new, new, ages), "low": low, "high": high}, ages
    )


def share_changes(model: ShareGrowth, surveys: Surveys) -> pd.DataFrame:
    """Each deck measured twice: `before`, `after`, the `expected`, and whether it was `fitted`."""
    later = np.flatnonzero(np.diff(surveys.deck) == 0) + 1
    before, years = surveys.share[later - 1], surveys.time[later] - surveys.time[later - 1]
    age = surveys.age[later - 1]
    return pd.DataFrame(
        {
            "before": before,
            "after": surveys.share[later],
            "expected": model.mean(before, age, age + years),
            "fitted": np.isin(later, surveys.pairs),
        }
    )
