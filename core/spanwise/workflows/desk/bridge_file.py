"""One bridge's records as an editor sees them, and the entries that a request makes of them."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

from spanwise.atlas import county_name
from spanwise.errors import SpanwiseError
from spanwise.inventory.checks.entered import plain_value, read_values
from spanwise.inventory.checks.schema import INSPECTIONS
from spanwise.language import tr
from spanwise.reports.text.entries import FACTS, FINDINGS, TITLES, value_text
from spanwise.store.entries import CORRECTION, DETAILS, INSPECTION, STRUCK, WORK, Entry
from spanwise.wording import listed
from spanwise.workflows.snapshot import Snapshot

Values = Mapping[str, Any]
Date = str | int | dt.date
_CARRIED = ("status", "load_limit_t", "planned_work")  # which an inspection without them would end


class BridgeFile:
    """`rows` are its inspections, oldest first, with values as an entry holds them."""

    def __init__(self, snapshot: Snapshot, bridge_id: str) -> None:
        records = snapshot.records_of([bridge_id])
        if records.inspections.empty:
            raise SpanwiseError(tr('There is no bridge "{id}" in this store.', id=bridge_id))
        table = records.inspections.sort_values(
            "inspection_date", kind="stable", na_position="first"
        )
        self._snapshot, self._works, self.bridge_id = snapshot, records.works, bridge_id
        self.rows = [
            {name: plain_value(value) for name, value in row.items()}
            for row in table.to_dict("records")
        ]
        self.spans: list[str] = sorted({row["span_id"] for row in self.rows})

    @property
    def findings(self) -> list[str]:
        """The columns in which the store's inspections have findings."""
        rows, names = self._snapshot.filed.inspections, (*INSPECTIONS.findings, "damage_area_m2")
        used = self._snapshot.settled.derive_from_history(
            "findings", lambda: {name for name in names if rows[name].count()}
        )
        return [name for name in FINDINGS if name in used]

    def facts(self, span_id: str | None = None) -> dict[str, Any]:
        """The last value given of each. The deck area is that of the span, or of the only one."""
        return {name: _shown(name, self._last(name, span_id)) for name in FACTS}

    def corrections(
        self, values: Values, date: Date | None, span_id: str | None, seen: Values
    ) -> list[Entry]:
        """Only of the values that differ from the record."""
        values, entries = self._read(values, TITLES), []
        if findings := {name: values[name] for name in values if name not in FACTS}:
            entries += self._of_inspection(findings, self._inspection(date, span_id), seen)
        if "deck_area_m2" in values:
            entries += self._of_details(
                {"deck_area_m2": values.pop("deck_area_m2")}, self._span(span_id), seen
            )
        entries += self._of_details(
            {name: values[name] for name in values if name in FACTS}, None, seen
        )
        if not entries:
            raise SpanwiseError(tr("Nothing was changed: the record already says that."))
        return entries

    def striking_out(self, date: Date, span_id: str | None) -> Entry:
        row = self._inspection(date, span_id)
        if sum(other["span_id"] == row["span_id"] for other in self.rows) == 1:
            raise SpanwiseError(tr("This is its only record. Correct it, or record a removal."))
        return Entry(STRUCK, self.bridge_id, row["span_id"], _day(row))

    def inspection(self, date: Date, values: Values, span_id: str | None) -> Entry:
        span, cells = self._span(span_id), self._dated(date) | self._read(values, FINDINGS)
        self._require_free(span, cells["inspection_date"])
        earlier = [
            row
            for row in self.rows
            if row["span_id"] == span and (row["inspection_date"] or "") < cells["inspection_date"]
        ]
        day, before = _day(cells), earlier[-1] if earlier else {}
        cells = {name: before.get(name) for name in _CARRIED if name not in cells} | cells
        cells = {n: cells[n] for n in (*FINDINGS, "date_precision") if cells.get(n) is not None}
        if not cells.keys() & set(INSPECTIONS.findings):
            raise SpanwiseError(tr("An inspection needs a rating or a damage count."))
        del cells["inspection_date"]
        return Entry(INSPECTION, self.bridge_id, span, day, cells)

    def work(self, action: str, date: Date, cost: float | None, span_id: str | None) -> Entry:
        span, when, works = self._span(span_id) if span_id else "", self._dated(date), self._works
        same = (works["work_date"] == when["inspection_date"]) & (works["span_id"] == span)
        if (same & (works["action"] == action)).any():
            raise SpanwiseError(tr("That work is already on record for that date."))
        cells = {"action": action, "cost": cost, "date_precision": when["date_precision"]}
        return Entry(WORK, self.bridge_id, span, _day(when), cells)

    def _of_inspection(self, values: dict[str, Any], row: Values, seen: Values) -> list[Entry]:
        if values.get("inspection_date", row["inspection_date"]) != row["inspection_date"]:
            self._require_free(
                row["span_id"], self._dated(values["inspection_date"])["inspection_date"]
            )
        else:
            values.pop("date_precision", None)
        cells = self._changed(values, row, seen)
        was = {name: row[name] for name in cells}
        return [Entry(CORRECTION, self.bridge_id, row["span_id"], _day(row), cells, was)] * bool(
            cells
        )

    def _of_details(self, values: Values, span: str | None, seen: Values) -> list[Entry]:
        now = self.facts(span)
        cells, last = self._changed(values, now, seen), self._of_span(span)[-1]
        new = now | cells
        if "year_built" in cells and (new["year_built"] or 0) > (_day(last) or dt.date.max).year:
            message = tr(
                "The year built is after the last inspection. Record a replacement as work."
            )
            raise SpanwiseError(message)
        if cells.keys() & {"traffic", "heavy_traffic"} and (new["heavy_traffic"] or 0) > (
            float("inf") if new["traffic"] is None else new["traffic"]
        ):
            raise SpanwiseError(tr("Heavy traffic exceeds all traffic."))
        was = {name: self._last(name, span) for name in cells}
        return [Entry(DETAILS, self.bridge_id, span, _day(last), cells, was)] * bool(cells)

    def _changed(self, values: Values, now: Values, seen: Values) -> dict[str, Any]:
        """Refuses to write over a value that has changed since its editor saw it."""
        cells = {name: value for name, value in values.items() if value != now[name]}
        for name in cells.keys() & seen.keys():
            if seen[name] != now[name]:
                message = tr(
                    "Nothing was saved: while you were editing, someone changed {column} to "
                    "{value}. Save again to put your value in its place.",
                    column=tr(TITLES[name]),
                    value=value_text(name, now[name], self._snapshot.settings),
                )
                raise ConflictError(message)
        return cells

    def _read(self, values: Values, allowed: Mapping[str, str]) -> dict[str, Any]:
        if unknown := [name for name in values if name not in allowed]:
            message = tr(
                '"{name}" cannot be entered here. Use {names}.',
                name=unknown[0],
                names=listed(list(allowed), "or"),
            )
            raise SpanwiseError(message)
        scale = self._snapshot.scale if self._snapshot.totals.scale else None
        if scale is None and any(n.endswith("rating") and values[n] for n in values):
            raise SpanwiseError(tr("The store has no rating scale yet. Import ratings first."))
        return read_values(values, scale, {name: tr(title) for name, title in allowed.items()})

    def _dated(self, date: Date | None) -> dict[str, Any]:
        when = self._read({"inspection_date": date}, FINDINGS)
        if (day := _day(when)) is None:
            raise SpanwiseError(tr("The date is empty."))
        known = {"year": 4, "month": 7}.get(when["date_precision"], 10)
        if str(day)[:known] > str(self._snapshot.day)[:known]:
            raise SpanwiseError(
                tr("{date} is in the future. Enter only what has happened.", date=date)
            )
        return when

    def _require_free(self, span: str, date: str) -> None:
        if any(row["inspection_date"] == date for row in self._of_span(span)):
            message = tr("There is already an inspection of {date}. Correct that one.", date=date)
            raise SpanwiseError(message)

    def _inspection(self, date: Date | None, span_id: str | None) -> Values:
        """By default the latest. A year or a month will do, where it has only one."""
        rows = self._of_span(self._span(span_id))
        if date is None:
            return rows[-1]
        when = self._read({"inspection_date": date}, FINDINGS)
        start = (when["inspection_date"] or "?")[
            : {"year": 4, "month": 7}.get(when["date_precision"], 10)
        ]
        if len(found := [r for r in rows if (r["inspection_date"] or "").startswith(start)]) != 1:
            message = tr(
                "{date} does not name one inspection of {id}. It has: {dates}.",
                date=date,
                id=self.bridge_id,
                dates=", ".join(row["inspection_date"] or tr("undated") for row in rows),
            )
            raise SpanwiseError(message)
        return found[0]

    def _span(self, span_id: str | None) -> str:
        span = self.spans[0] if span_id is None and len(self.spans) == 1 else span_id or ""
        if span not in self.spans:
            spans = ", ".join(filter(None, self.spans)) or "–"
            message = tr("Name one of the spans of {id}: {spans}.", id=self.bridge_id, spans=spans)
            raise SpanwiseError(message)
        return span

    def _of_span(self, span: str | None) -> list[dict[str, Any]]:
        return [row for row in self.rows if span in (None, row["span_id"])]

    def _last(self, name: str, span: str | None) -> Any:
        rows = self._of_span(span if name == "deck_area_m2" else None)
        return next((row[name] for row in reversed(rows) if row[name] is not None), None)


class ConflictError(SpanwiseError):
    """Another editor changed the same value first."""


def _shown(name: str, value: Any) -> Any:
    return county_name(value) if name == "region" and value else value


def _day(row: Values) -> dt.date | None:
    return row["inspection_date"] and dt.date.fromisoformat(row["inspection_date"])
