"""A store as it stands, with whatever has been derived from it so far.

A derived result is named by what it rests on, so that a change leaves alone all that it does not
touch, and nothing stale is shown. There are four such bases, each within the next: the files, the
history, the terms, and the store's revision.
"""

import datetime as dt
import gc
import os
import time
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd
from platformdirs import user_data_path

from spanwise.deck.panels import PanelRule, panel_rule
from spanwise.errors import SpanwiseError
from spanwise.language import current_language, tr
from spanwise.network.records import Records, records_of, rows_of, works_of
from spanwise.network.works import has_begun
from spanwise.planning.presets import resolve_settings
from spanwise.planning.scope import Scope, Where
from spanwise.planning.settings import Settings
from spanwise.planning.treatments import PARTS, Treatments
from spanwise.scales import SCALES, Scale, find_scale
from spanwise.store import choices, current, database, entries, records
from spanwise.store.current import KEY
from spanwise.store.entries import DETAILS, WORK, Entry
from spanwise.store.records import Filed, Lists, Totals
from spanwise.units import METRIC
from spanwise.workflows.cache import Results, results_on

StorePath = str | os.PathLike[str] | None
Progress = Callable[[str], None]
_Result = TypeVar("_Result")

REFITTED_AT_ONCE = 20_000  # inspections. Beyond it, entries join the fit at the next import.
_KEPT_FROM = 5_000  # rows, below which merging them again is as quick
_BRIDGES_IN_MEMORY = 100_000  # of the stores other than the one last opened


def quietly(step: str) -> None:
    """The `Progress` of a caller that shows none."""


def store_path(store: StorePath) -> Path:
    if store is None:
        return user_data_path("spanwise", appauthor=False) / "spanwise.duckdb"
    return Path(store).expanduser()


@dataclass(frozen=True)
class _Origins:
    """The files behind each part of a snapshot."""

    files: Results
    works: object
    studies: object
    last_import: int  # that brought inspections


@dataclass(frozen=True)
class Snapshot:
    revision: str
    totals: Totals
    filed: Filed
    lists: Lists
    entries: tuple[Entry, ...]
    scale: Scale  # with the owner's thresholds; span5 stands in where nothing is rated
    settings: Settings
    chosen: dict[str, Any]  # the settings that the owner changed
    treatments: Treatments
    usual_scope: Scope
    panel_rule: PanelRule
    path: Path
    day: dt.date  # on which it was taken: work counts as done once its date has come
    _origins: _Origins

    @cached_property
    def records(self) -> Records:
        return records_of(self.filed, self.lists, self.entries)

    def records_of(self, ids: Collection[str]) -> Records:
        """Quick, however large the store."""
        return records_of(self.filed, self.lists, self.entries, ids)

    def known(self, ids: Collection[str]) -> set[str]:
        """Those of these bridges that the store has."""
        every = self.filed.inspections["bridge_id"]
        return set(every.iloc[rows_of(every, ids)].unique())

    @cached_property
    def recent(self) -> tuple[Entry, ...]:
        """The entries that count for their own bridges, and are not yet in the fitted models.

        Not those that move a bridge's first year, and so change which bridges a past list has.
        """
        if self.filed.dated <= REFITTED_AT_ONCE:
            return ()
        since = self._origins.last_import
        new = tuple(e for e in self.entries if e.last_import >= since)
        if not (ids := {e.bridge_id for e in new if e.kind not in (WORK, DETAILS)}):
            return new
        before, after = (
            _first_years(records_of(self.filed, self.lists, own, ids))
            for own in ([e for e in self.entries if e.last_import < since], self.entries)
        )
        moved = set(after.index[after != before])
        return tuple(e for e in new if e.bridge_id not in moved)

    @property
    def settled(self) -> "Snapshot":
        """What the models are fitted to: all but the `recent` entries."""
        return self._settled if self.recent else self

    def derive(self, key: Hashable, compute: Callable[[], _Result], keep: bool = False) -> _Result:
        """Kept for each language, so it may hold sentences. With `keep` it outlives the process."""
        own = (*(key if isinstance(key, tuple) else (key,)), current_language())
        return self._derived.get(own, compute, self.totals.bridges, keep)

    def derive_from_terms(
        self, key: Hashable, compute: Callable[[], _Result], keep: bool = False
    ) -> _Result:
        """For what holds no sentences, and outlives a pin and a new scope."""
        return self._terms.get(key, compute, self.totals.bridges, keep)

    def derive_from_history(
        self, key: Hashable, compute: Callable[[], _Result], keep: bool = False
    ) -> _Result:
        """For what rests on inspections and work alone. It also outlives a new price or study."""
        return self._history.get(key, compute, self.totals.bridges, keep)

    def scope(self, where: Where) -> Scope:
        """With None, the one that the store keeps."""
        return self.usual_scope if where is None else Scope.of(where)

    @property
    def work_names(self) -> dict[str, tuple[frozenset[str], frozenset[str]]]:
        """For each part, the names under which its renewals and its repairs are recorded."""
        table = self.treatments
        return {
            p: (table.renewing(p), frozenset(r.name for r in table.repairing(p))) for p in PARTS
        }

    @cached_property
    def _settled(self) -> "Snapshot":
        recent = {entry.entry_id for entry in self.recent}
        return replace(self, entries=tuple(e for e in self.entries if e.entry_id not in recent))

    @cached_property
    def _history(self) -> Results:
        works = works_of(self.lists, self.entries)
        names = [sorted(own) for both in self.work_names.values() for own in both]
        return results_on(
            self.path,
            *(self._origins.files.basis, self._origins.works, self.scale, self.day.year),
            self.panel_rule if len(self.filed.panels) else None,
            self.entries,
            (int(has_begun(works).sum()), names) if len(works) else None,
        )

    @cached_property
    def _terms(self) -> Results:
        curves = [
            (*site, gal.tolist(), rates.tolist())
            for *site, gal, rates in self.lists.curves.itertuples(index=False)
        ]
        rules = replace(self.settings, units=METRIC), self.treatments.own
        return results_on(self.path, self._history.basis, self._origins.studies, curves, rules)

    @cached_property
    def _derived(self) -> Results:
        pins = self.lists.pins.to_numpy().tolist()  # an earlier state has the same revision
        return results_on(self.path, self._terms.basis, self.revision, self.day, pins)


_latest: dict[Path, Snapshot] = {}
_stamps: dict[Path, tuple[tuple[int, ...] | None, float]] = {}  # and when each was taken
_STAMP_HOLDS_S = 2.0  # enough for one page; a network drive may report a file's times late


def open_store(store: StorePath) -> Snapshot:
    """An empty snapshot where there is no store yet."""
    path = store_path(store).resolve()
    stamp, taken = _stamps.get(path, (None, 0.0))
    recent = stamp and time.monotonic() - taken < _STAMP_HOLDS_S
    last = _latest.get(path)
    if recent and last and (stamp, last.day) == (database.stamp(path), dt.date.today()):
        return last
    with database.reading(path, views=False) as db:
        last = snapshot_of(db, path)
        _stamps[path] = database.stamp(path), time.monotonic()
        return last


def snapshot_of(db: database.Connection, path: Path) -> Snapshot:
    """Of the store that is open as `db`, before anything is written to it."""
    last = _latest.pop(path, None)
    if not last or (last.revision, last.day) != (database.revision(db), dt.date.today()):
        if last and last._origins.files is not results_on(path, records.filed_origin(db)):
            last = None  # so that two nations are not in memory at once
        last = _assemble(db.execute(current.VIEWS), path)
        if last.totals.bridges > _BRIDGES_IN_MEMORY:
            gc.collect()  # a page's finished run holds the former results in a cycle
    while sum(own.totals.bridges + 20_000 for own in _latest.values()) > _BRIDGES_IN_MEMORY:
        del _latest[next(iter(_latest))]
    _latest[path] = last
    return last


def open_before_import(store: StorePath, import_id: int) -> Snapshot:
    """The records as they were just before that import, under today's settings."""
    path = store_path(store).resolve()
    with database.reading(path, views=False) as db:
        current.before_import(db, import_id)
        return _assemble(db, path)


def open_filled_store(store: StorePath) -> Snapshot:
    snapshot = open_store(store)
    if not snapshot.totals.bridges:
        path = store_path(store)
        raise SpanwiseError(
            tr("The store {path} holds no inspections. Import a file first.", path=path)
            if path.exists()
            else tr("The store {path} does not exist. Import a file first.", path=path)
        )
    return snapshot


def checked_year(year: int | None, what: str) -> int:
    if year is None:
        return dt.date.today().year
    if not 1900 <= year <= 2200:
        message = tr(
            "{what} must be a year between 1900 and 2200, not {year}.", what=what, year=year
        )
        raise SpanwiseError(message)
    return year


def rules_of(db: database.Connection, scale_name: str | None) -> tuple[Settings, Scale, Treatments]:
    """What the owner has set, for a store on this scale."""
    base = find_scale(scale_name) if scale_name else None
    settings = resolve_settings(choices.settings(db), base)
    scale = settings.thresholds(base) if base else SCALES["span5"]
    return settings, scale, Treatments(settings, scale, choices.treatments(db, scale.name))


def _assemble(db: database.Connection, path: Path) -> Snapshot:
    files = results_on(path, records.filed_origin(db))
    large = database.count(db, "FROM inspection_rows") >= _KEPT_FROM
    filed = files.get("records", lambda: records.load_filed(db), 0, large)
    totals, entered = records.totals(db, filed), entries.standing(db)
    settings, scale, treatments = rules_of(db, totals.scale)
    seen = filed.panels["panel_grade"].unique()
    rule = panel_rule(scale, settings.panel_grades, settings.panel_rule, seen)
    if len(filed.panels):  # a rating that the owner gave outranks one derived from panels
        derived = filed.inspections.join(
            rule.rate(filed.panels, list(KEY)).rename("derived"), on=list(KEY)
        )
        rating = derived["rating"].fillna(derived["derived"])
        filed = replace(filed, inspections=filed.inspections.assign(rating=rating))
    lists, inspected = records.load_lists(db), records.origin(db, "inspection_rows", "panel_rows")
    origins = _Origins(
        files,
        records.origin(db, "work_rows"),
        records.origin(db, "assessment_rows", "estimate_rows"),
        max((import_id for import_id, *_ in inspected), default=0),
    )
    snapshot = Snapshot(
        database.revision(db),
        _with_entries(totals, filed, lists, entered),
        *(filed, lists, entered, scale, settings, choices.settings(db), treatments),
        *(Scope(tuple(choices.scope(db))), rule, path, dt.date.today(), origins),
    )
    for own in (snapshot, snapshot.settled):
        own._derived  # noqa: B018  (takes over the results that the last snapshot still holds)
    return snapshot


def _first_years(own: Records) -> pd.Series:
    rows = own.inspections
    return rows["inspection_date"].dt.year.fillna(0).groupby(rows["bridge_id"]).min()


def _with_entries(totals: Totals, filed: Filed, lists: Lists, entered: tuple[Entry, ...]) -> Totals:
    if ids := {entry.bridge_id for entry in entered if entry.kind not in (WORK, DETAILS)}:
        before, after = (
            records_of(filed, lists, own, ids).inspections["inspection_date"].count()
            for own in ((), entered)
        )
        totals = replace(totals, inspections=totals.inspections + int(after - before))
    return replace(totals, works=len(works_of(lists, entered)))
