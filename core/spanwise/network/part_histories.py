"""One part's inspections and renewals, as the histories that the deck models take."""

import numpy as np
import pandas as pd

from spanwise.arrays import FloatArray, IntArray
from spanwise.deck.covariates import DECADE
from spanwise.deck.histories import UNRATED, Histories, changes, first_of_group
from spanwise.network.norms import Norms
from spanwise.network.span_rows import last_rows

_ASSUMED_AGE_YEARS = 30.0


def part_histories(
    rows: pd.DataFrame,
    spans: pd.DataFrame,
    covariates: pd.DataFrame,
    renewals: pd.DataFrame,
    repairs: pd.DataFrame,
    norms: Norms,
    part: str,
) -> Histories:
    """`rows` have `span`, `time` and `grade`, and a deck's may have `count` and `damage_area_m2`.

    The events have `span` and `time`, and a renewal has `born`.
    """
    table = _with_fresh_starts(rows, renewals, len(spans))
    span, time, source = table["span"], table["time"], table["source"]
    renewed, born = _events_so_far(span, time, renewals)
    np.fmin(born, time, where=np.isfinite(born), out=born)
    estimate = spans["year_built_estimated"].to_numpy()[span] + 0.5
    np.copyto(born, estimate, where=np.isnan(born) & (estimate <= time))
    known = np.isfinite(born)
    nothing = np.broadcast_to(np.nan, len(span))
    counts = table.get("count", nothing)
    has_counts = norms.usual(f"{part} counted", lambda: np.isfinite(counts).any())
    if has_counts:  # design codes and materials changed by era
        decade = pd.Categorical(born // 10 * 10).rename_categories("{:.0f}s".format)
        covariates = covariates.iloc[source].reset_index(drop=True).assign(**{DECADE: decade})
    typical = norms.usual(f"{part} born", lambda: np.median(born[known]) if known.any() else np.inf)
    if not known.all():
        began = time[first_of_group(changes(span))[~known]]
        born[~known] = np.where(typical < began, typical, began - _ASSUMED_AGE_YEARS)
    return Histories(
        len(spans),
        span,
        time,
        np.nan_to_num(table["grade"], nan=UNRATED).astype(np.int16),
        counts,
        table.get("damage_area_m2", nothing),
        spans["area_m2"].to_numpy()[span],
        born,
        known,
        renewed,
        _events_so_far(span, time, repairs)[0],
        table["observed"],
        covariates,
        None if has_counts else source,
    )


def _with_fresh_starts(
    rows: pd.DataFrame, renewals: pd.DataFrame, spans: int
) -> dict[str, np.ndarray]:
    """Adds a row for a renewal since a span's last rating or count: the best grade, no damage."""
    telling = rows.filter(["grade", "count"]).notna().any(axis=1) & rows["time"].notna()
    source = np.flatnonzero(telling).astype(np.int32)
    found = {name: cells.to_numpy()[source] for name, cells in rows.items()}
    span, time = found["span"], found["time"]
    found |= {"span": span.astype(np.int32), "source": source, "observed": np.ones(len(span), bool)}
    if not len(span):
        return found
    newest = renewals.groupby("span")[["time", "born"]].max().reindex(range(spans))
    fresh = {}
    for name in rows.columns.drop(["span", "time"]):
        last = last_rows(span, np.isfinite(found[name]), spans)
        fresh[name] = np.where((last >= 0) & (newest["time"] > time[last]), 0.0, np.nan)
    renewed = np.flatnonzero((fresh["grade"] == 0) | (fresh.get("count", np.nan) == 0))
    when = newest.iloc[renewed].max(axis=1).to_numpy()
    added = {name: values[renewed] for name, values in fresh.items()} | {
        "span": renewed,
        "time": when,
        "source": source[np.searchsorted(span, renewed, side="right") - 1],
        "observed": False,
    }
    places = np.searchsorted(_clock(span, time), _clock(renewed, when), side="right")
    return {name: np.insert(found.pop(name), places, values) for name, values in added.items()}


def _events_so_far(
    span: IntArray, time: FloatArray, events: pd.DataFrame
) -> tuple[np.ndarray, FloatArray]:
    """For each row: how many of its span's events it follows, and the last one's `born`."""
    events = events.sort_values(["span", "time"])
    clock = _clock(events["span"].to_numpy(int), events["time"].to_numpy(float))
    passed = np.searchsorted(clock, _clock(span, time) + 1e-4)
    number = (passed - np.searchsorted(clock, _clock(span, 0.0))).astype(np.int16)
    born = np.append(events.get("born", events["time"]).to_numpy(float), np.nan)
    return number, np.where(number > 0, born[passed - 1], np.nan)


def _clock(span: IntArray, time: FloatArray | float) -> FloatArray:
    """One number that orders rows by span, and then by time."""
    return span * 1e4 + time
