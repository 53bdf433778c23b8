"""What is known of each bridge as a whole: its description, its state of service and its flags."""

import numpy as np
import pandas as pd

from spanwise.arrays import BoolArray, IntArray
from spanwise.inventory.checks.schema import ASSUMED, SCOUR_CRITICAL
from spanwise.network.norms import Norms
from spanwise.network.span_rows import last_given, last_rows, picked
from spanwise.network.spans import Network
from spanwise.notes import translatable
from spanwise.planning.actions import REPLACEMENT
from spanwise.planning.phrases import first_true, joined_labels, per_row
from spanwise.planning.ranking.tiers import DROPPED, LAPSED, REMOVED
from spanwise.planning.settings import Settings
from spanwise.planning.subsets import reindexed

_DESCRIPTION = [
    *("name", "owner", "region", "latitude", "longitude", "year_built"),
    *("nbi_state", "inspection_interval_months"),
]
_USE = ["traffic", "heavy_traffic", "detour_km"]
_GRAVITY = {"open": -1, "posted": 1, "closed": 2}
_GRACE_YEARS = 0.5
_OWN_ROUND = 20  # bridges, from which an owner's inspections are taken to keep their own time
_REMOVAL = r"(?i)^(?:remov|demoli|decommission|撤去|廃止|集約)"


class BridgeRows:
    """Finds each bridge's values among a network's rows, by number and without copying them."""

    def __init__(self, network: Network) -> None:
        self._of_span, ids = pd.factorize(network.spans["bridge_id"])
        self.ids = ids.rename("bridge_id")
        self._span, self._current = network.rows["span"].to_numpy(), network.spans["current"]
        self.of_row = self._of_span[self._span]
        # Each span's rows are in order of time already.
        self._order: IntArray | slice = slice(None)
        if len(ids) < len(network.spans):
            self._order = np.lexsort((network.rows["time"].fillna(0), self.of_row))

    def latest(self, cells: pd.Series, among: BoolArray | bool = True) -> pd.Series:
        """The last value given, in any span."""
        if not cells.count():
            return picked(cells, np.full(len(self.ids), -1)).set_axis(self.ids)
        given = (cells.notna().to_numpy() & among)[self._order]
        last = last_rows(self.of_row[self._order], given, len(self.ids))
        if not isinstance(self._order, slice):
            last = np.where(last < 0, -1, self._order[last])
        return picked(cells, last).set_axis(self.ids)

    def by_span(self, cells: pd.Series) -> pd.Series:
        """The last value given for each span."""
        return last_given(cells, self._span, len(self._of_span))

    def over_spans(self, values: pd.Series, how: str) -> pd.Series:
        """`how` sums up the spans that still stand. Every bridge has one."""
        current = self._current.to_numpy()
        found = values[current].groupby(self._of_span[current]).agg(how)
        return found.reindex(range(len(self.ids))).set_axis(self.ids)


def describe_bridges(
    network: Network, settings: Settings, as_of: int, norms: Norms
) -> pd.DataFrame:
    """A row per bridge, indexed and sorted by id, from the latest value given for each column."""
    own, rows, spans = BridgeRows(network), network.rows, network.spans
    # A bridge recorded both as a whole and by span is not counted twice.
    named, area = spans["span_id"] != "", spans["area_m2"]
    bridges = pd.DataFrame(
        {
            **{name: own.latest(rows[name]) for name in _DESCRIPTION},
            **{name: own.over_spans(own.by_span(rows[name]), "max") for name in _USE},
            "spans": own.over_spans(named, "sum").clip(lower=1),
            "area_m2": np.maximum(*(own.over_spans(area * way, "sum") for way in (named, ~named))),
            "area_assumed": own.over_spans(spans["area_assumed"], "any"),
            "whole": own.over_spans(spans["rated_part"] == "bridge", "any"),
            **_service_state(network, own, settings, as_of),
            **_scour(rows, own),
        }
    )
    interval = (bridges["inspection_interval_months"] / 12).fillna(settings.inspection_years)
    replaced = network.works[network.works["action"] == REPLACEMENT].groupby("bridge_id")["time"]
    new_since = reindexed(replaced.max(), bridges.index).astype(float)
    due = np.fmax(bridges["last_time"], new_since) + interval + _GRACE_YEARS
    in_service = ~bridges["retired"]
    bridges["overdue"] = in_service & (due < as_of + 0.5)
    # A plain table does not say when a bridge is gone: its rows just stop, while others go on.
    missed_two = bridges["last_time"] + 2 * interval + _GRACE_YEARS < _usually_seen(bridges, norms)
    bridges["dropped_out"] = in_service & missed_two
    bridges["date_assumed"] = own.latest(rows["date_precision"]) == ASSUMED
    renewed = own.latest(rows["year_renewed"])
    bridges["rebuilt_since"] = bridges["nbi_state"].notna() & (renewed > bridges["last_time"])
    return bridges


def _usually_seen(bridges: pd.DataFrame, norms: Norms) -> pd.Series:
    """When the median bridge of the same list was last seen. Lists may be of different years."""
    owner, seen = bridges["owner"], bridges["last_time"].mask(bridges["retired"])
    large = norms.usual("large owners", lambda: seen.groupby(owner).count() >= _OWN_ROUND)
    lists = bridges["nbi_state"].fillna(owner.where(owner.isin(large.index[large])))
    medians = norms.usual("seen, by list", lambda: seen.groupby(lists).median())
    codes, names = pd.factorize(lists)
    usual = np.append(medians.reindex(names).to_numpy(), np.nan)[codes]
    return pd.Series(usual, seen.index).fillna(norms.usual("seen", seen.median))


def _scour(rows: pd.DataFrame, own: BridgeRows) -> dict[str, pd.Series]:
    """The latest that was said, as a code or in a word. Where one row has both and they disagree,
    the word is the owner's, and counts."""
    said = (rows["scour_code"].notna() | rows["scour_critical"].notna()).to_numpy()
    last = own.latest(pd.Series(np.where(said, np.arange(len(rows)), np.nan))).fillna(-1)
    code, word = (picked(rows[n], last.to_numpy(int)) for n in ("scour_code", "scour_critical"))
    agrees = code.notna() & (word.isna() | (code.map(SCOUR_CRITICAL) == word))
    code = code.where(agrees, word.map({"yes": "3", "no": "8", "unknown": "U"})).astype("str")
    return {"scour": code.fillna("").set_axis(own.ids)}


def service_state(network: Network, settings: Settings, as_of: int) -> pd.DataFrame:
    return _service_state(network, BridgeRows(network), settings, as_of)


def _service_state(
    network: Network, own: BridgeRows, settings: Settings, as_of: int
) -> pd.DataFrame:
    rows, spans = network.rows, network.spans
    last_time, time = own.latest(rows["time"]), rows["time"].to_numpy()
    newest = np.isnan(time) | (time == last_time.to_numpy()[own.of_row])
    statuses = sorted(spans["status"].dropna().unique(), key=lambda s: (_GRAVITY.get(s, 0), s))
    gravity = pd.Series(pd.Index(statuses, dtype="str").get_indexer(spans["status"]))
    gravest = own.over_spans(gravity, "max").to_numpy()
    state = pd.DataFrame(
        {
            "planned_work": own.latest(rows["planned_work"], newest),
            "year_retired": own.latest(rows["year_retired"], newest),
            "last_time": last_time,
            "last_inspected": own.latest(rows["inspection_date"]),
            "status": picked(pd.Series(statuses, dtype="str"), gravest).set_axis(own.ids),
            "standing": own.over_spans(spans["standing"], "any"),
            "rebuilt": own.over_spans(spans["rebuilt"], "max"),
        }
    )
    state["removal_planned"] = state["planned_work"].str.contains(_REMOVAL)
    dropped = state["year_retired"].where(state["year_retired"] <= as_of)
    lapsed = state["last_time"] < settings.retire_before
    causes = {REMOVED: ~state["standing"], DROPPED: dropped.notna(), LAPSED: lapsed}
    because = first_true(causes, "")
    return state.assign(retired=because != "", retired_because=because)


def flags(bridges: pd.DataFrame) -> pd.Series:
    status, planned = bridges["status"], bridges["planned_work"]
    scour = per_row(lambda code: SCOUR_CRITICAL.get(code, ""), bridges["scour_code"])
    return joined_labels(
        {
            translatable("closed"): status == "closed",
            translatable("load posted"): status == "posted",
            translatable("posting recommended"): status == "posting recommended",
            translatable("temporary works"): status.isin(
                ["temporarily shored", "temporary structure"]
            ),
            translatable("scour critical"): scour == "yes",
            translatable("scour unknown"): scour == "unknown",
            translatable("fracture critical"): bridges["fracture_critical"],
            translatable("rebuilt since inspection"): bridges["rebuilt_since"],
            translatable("damage beyond its rating"): bridges["damage_understated"],
            translatable("removal planned"): bridges["removal_planned"],
            translatable("replacement planned"): planned == "replacement",
            translatable("repair planned"): planned == "repair",
            translatable("date assumed"): bridges["date_assumed"],
            translatable("overdue"): bridges["overdue"],
            translatable("records stopped"): bridges["dropped_out"],
        }
    )
