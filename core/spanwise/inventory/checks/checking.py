"""Decides which rows of a draft are usable, and gives the cause for each that is not."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spanwise.inventory.checks.dating import date_findings
from spanwise.inventory.checks.derived import derive
from spanwise.inventory.checks.draft import Draft
from spanwise.inventory.checks.element_rows import settle_elements
from spanwise.inventory.checks.losses import REPEAT, TOTALS, refuse_if_mostly_lost
from spanwise.inventory.checks.problems import NoUsableRowError, Problem
from spanwise.inventory.checks.schema import (
    ASSESSMENTS,
    ELEMENTS,
    ESTIMATES,
    INSPECTIONS,
    PANELS,
    RATINGS,
    Table,
)
from spanwise.inventory.checks.values import NUMERIC, ValueReader
from spanwise.inventory.options import ImportOptions
from spanwise.inventory.parsing.cells import is_total, labels, map_distinct, relabelled
from spanwise.language import tr
from spanwise.scales import Scale, unlabelled
from spanwise.threads import side_by_side
from spanwise.wording import listed


@dataclass(frozen=True)
class CheckedTable:
    """Typed, usable rows with every column of `table`, indexed by their row in the file.

    Text is categorical. In the wide layout the file's row is the index divided by `per_row`.
    """

    name: str
    format: str
    table: Table
    rows: pd.DataFrame
    extras: pd.DataFrame
    inventory: pd.Series | None
    rows_read: int
    problems: list[Problem]
    per_row: int = 1


def check(draft: Draft, scale: Scale | None, options: ImportOptions) -> CheckedTable:
    table, raw = draft.table, draft.raw
    reader = ValueReader(draft, scale, options)
    rows, causes = _typed_rows(draft, reader)
    if table is INSPECTIONS or table is ELEMENTS:
        undated = rows[table.date].isna() & ~_empty(rows, table.findings)
        date_findings(draft, rows, undated & ~rows.index.isin(causes[table.date].index), options)
    rows = _drop_unusable(draft, rows, causes)
    for name, messages in causes.items():
        if len(messages):
            draft.report(messages[messages.index.isin(rows.index)], name, "value blanked")
    if table is INSPECTIONS:
        rows = _drop_repeats(draft, _settle_inspections(draft, rows), scale)
    elif table is ASSESSMENTS:
        rows = _settle_assessments(draft, rows, causes)
    elif table is ELEMENTS:
        rows = settle_elements(draft, _without_prefixes(rows), causes)
    elif table is PANELS:
        again = rows.duplicated(["bridge_id", "span_id", "inspection_date", "panel_id"])
        message = tr("This panel is already in this inspection.")
        draft.flag(again, "panel_id", message, "row skipped")
        rows = _kept(rows, ~again)
    problems = sorted(raw.problems + draft.problems, key=lambda problem: problem.row or 0)
    no_deck = table is INSPECTIONS and (rows["rated_part"] == "no deck").any()
    if _empty(rows, table.findings).all() and not no_deck:
        raise NoUsableRowError(raw.name, problems)
    if not options.force:
        refuse_if_mostly_lost(raw.name, len(rows), problems)
    places = draft.cells.index.searchsorted(rows.index)
    extras = pd.DataFrame(
        {name: reader.read_extra(cells.iloc[places]).array for name, cells in draft.extras.items()},
        index=rows.index,
    )
    listing = None if options.partial or draft.inventory is None else draft.inventory.iloc[places]
    return CheckedTable(
        raw.name, draft.format, table, rows, extras, listing, raw.rows_read, problems, raw.per_row
    )


def _empty(rows: pd.DataFrame, names: Iterable[str]) -> pd.Series:
    """The rows with nothing in any of these columns."""
    empty = np.ones(len(rows), bool)
    for name in names:
        empty &= rows[name].isna().to_numpy()
    return pd.Series(empty, rows.index)


def _kept(rows: pd.DataFrame, wanted: pd.Series) -> pd.DataFrame:
    """A column at a time, which empties `rows`, so that a large table is never held twice."""
    if wanted.all():
        return rows
    mask, columns = wanted.to_numpy(), {}
    index = rows.index[mask]
    for name in list(rows):
        cells = rows.pop(name)
        unused = cells.dtype == float and cells.isna().all()
        columns[name] = _no_numbers(index) if unused else pd.Series(cells.array[mask], index)
    return pd.DataFrame(columns, copy=False)


def _no_numbers(index: pd.Index) -> pd.Series:
    """Takes no memory, however long."""
    return pd.Series(np.broadcast_to(np.nan, len(index)), index, copy=False)


def _typed_rows(draft: Draft, reader: ValueReader) -> tuple[pd.DataFrame, dict[str, pd.Series]]:
    table, index, values, causes = draft.table, draft.cells.index, {}, {}
    no_text = pd.Categorical.from_codes(np.full(len(index), -1, np.int8), pd.Index([], dtype="str"))
    given = [c for c in table.columns if c.name in draft.cells and c.name != table.date]
    read = side_by_side(reader.read, given, len(index))
    for column in table.columns:
        name = column.name
        if name not in draft.cells:
            numeric = column.kind in NUMERIC
            values[name] = _no_numbers(index) if numeric else pd.Series(no_text, index)
        elif name == table.date:
            values[name], precision, causes[name] = reader.read_dates(column)
        else:
            values[name], causes[name] = next(read)
    stated = values["date_precision"]
    for word in stated.cat.categories:
        precision = relabelled(precision, stated == word, word)
    values["date_precision"] = precision
    if "span_id" in values:
        values["span_id"] = relabelled(values["span_id"], values["span_id"].isna(), "")
    if table is INSPECTIONS:
        derive(draft, reader, values, causes)
    return pd.DataFrame(values, copy=False), causes


def _drop_unusable(draft: Draft, rows: pd.DataFrame, causes: dict[str, pd.Series]) -> pd.DataFrame:
    """Each unusable row is reported once, with its first cause."""
    table = draft.table
    usable = np.ones(len(rows), bool)

    def skip(column: str, messages: pd.Series) -> None:
        places = rows.index.searchsorted(messages.index)
        draft.report(messages[usable[places]], column, "row skipped")
        usable[places] = False

    def where(mask: pd.Series, message: str) -> pd.Series:
        return pd.Series(message, index=rows.index[mask], dtype=object)

    undated, silent = rows[table.date].isna(), _empty(rows, table.findings)
    totals = map_distinct(
        rows["bridge_id"],
        lambda ids: ids.isin(list(filter(is_total, ids[~ids.str.contains("[0-9]")]))),
    )
    skip("bridge_id", where(totals, tr(TOTALS)))
    for name in ("bridge_id", "span_id", *table.keys):
        if name in causes:
            skip(name, causes[name])
    skip("bridge_id", where(rows["bridge_id"].isna(), tr("The bridge id is empty.")))
    for name in table.keys:
        skip(name, where(rows[name].isna(), tr("The {column} is empty.", column=name)))
    if draft.inventory is not None:
        # A national list shows that a bridge exists even where its inspection is unusable.
        message = tr("Without an inspection date the ratings are not used.")
        draft.flag(undated & ~silent & usable, table.date, message, "value blanked")
        for name in RATINGS:
            rows[name] = rows[name].mask(undated)
        return _kept(rows, pd.Series(usable))
    skip(table.date, causes[table.date])
    # An undated row that describes a bridge and has no finding is an entry in the inventory.
    described = ~_empty(rows, {*draft.sources} & {*rows} - {"bridge_id", "span_id"})
    entry = silent & (described | bool(draft.raw.origins)) & (table is INSPECTIONS)
    useless = (silent & ~(entry & undated)).to_numpy()
    for name in filter(causes.__contains__, table.findings):
        skip(name, causes[name][useless[rows.index.searchsorted(causes[name].index)]])
    skip(table.date, where(undated & ~entry & (table is not ESTIMATES), tr("The date is empty.")))
    if table is not INSPECTIONS:
        message = tr("The row has no {columns}.", columns=listed(table.findings, "or"))
        skip(table.findings[0], where(silent, message))
    return _kept(rows, pd.Series(usable))


def _settle_inspections(draft: Draft, rows: pd.DataFrame) -> pd.DataFrame:
    silent = _empty(rows, INSPECTIONS.findings)
    if "rating" in draft.cells:
        given = draft.cells["rating"].iloc[draft.cells.index.searchsorted(rows.index)]
        coded = map_distinct(given, lambda texts: texts.map(unlabelled) == "N").to_numpy(bool)
        rows["rated_part"] = relabelled(
            rows["rated_part"], rows["rating"].isna() & coded, "no deck"
        )
    silent &= rows["rated_part"] != "no deck"
    message = tr("The row has no rating or damage count. Its bridge is kept.")
    draft.flag(silent, None, message, "note")
    message = tr("The year built is after the inspection, so this row gives no age.")
    draft.flag(rows["year_built"] > rows["inspection_date"].dt.year, "year_built", message, "note")
    if (too_heavy := rows["heavy_traffic"] > rows["traffic"]).any():
        message = tr("Heavy traffic exceeds all traffic.")
        draft.flag(too_heavy, "heavy_traffic", message, "value blanked")
        rows["heavy_traffic"] = rows["heavy_traffic"].mask(too_heavy)
    del rows["scale"]
    return rows if draft.inventory is not None else _without_prefixes(rows)


def _without_prefixes(rows: pd.DataFrame) -> pd.DataFrame:
    """An export of several states has each id's state before it."""
    if (
        rows["nbi_state"].notna().any()
        and rows["bridge_id"].cat.categories.str.match("[A-Z]{2}-").any()
    ):
        ids = rows["bridge_id"].astype("str")
        bare = ids.groupby(rows["nbi_state"]).transform(lambda g: g.str.removeprefix(f"{g.name}-"))
        rows["bridge_id"] = labels(bare.fillna(ids))
    return rows


def _drop_repeats(draft: Draft, rows: pd.DataFrame, scale: Scale | None) -> pd.DataFrame:
    """Of two rows for one inspection, the worse is kept, whatever their order in the file."""
    key, findings = ["nbi_state", "bridge_id", "span_id", "inspection_date"], INSPECTIONS.findings
    repeats = rows[[*key, *findings]][rows.duplicated(key, keep=False)]
    if repeats.empty:
        return rows
    position = {own: scale.position(own) for own in repeats["rating"].unique()} if scale else {}
    badness = repeats["rating"].astype(object).map(position).astype(float)
    repeats = repeats.assign(badness=badness, row=repeats.index)
    repeats = repeats.sort_values(["badness", "damage_count"], ascending=False, kind="stable")
    kept = repeats.groupby(key, dropna=False)["row"].transform("first")
    kept = kept[kept != kept.index]
    said = repeats[list(findings)].astype("str").fillna("")
    same = (said.loc[kept.index].to_numpy() == said.loc[kept].to_numpy()).all(axis=1)
    messages = [
        tr(REPEAT, row=row)
        if agrees
        else tr(
            "Conflicts with row {row}, which has the same bridge, span and date. That row is kept, "
            "as its findings are no better. If these are two spans, give each a span_id.",
            row=row,
        )
        for row, agrees in zip(kept // draft.raw.per_row, same, strict=True)
    ]
    draft.report(pd.Series(messages, index=kept.index), "inspection_date", "row skipped")
    return _kept(rows, pd.Series(~rows.index.isin(kept.index)))


def _settle_assessments(
    draft: Draft, rows: pd.DataFrame, causes: dict[str, pd.Series]
) -> pd.DataFrame:
    """A β means nothing without its period, so an unreadable period takes the β with it."""
    bad_period = rows.index.isin(causes.get("beta_period_years", pd.Series()).index)
    lost = rows["beta"].notna() & bad_period
    rows = rows.assign(beta=rows["beta"].mask(lost))
    empty = _empty(rows, ASSESSMENTS.findings)
    message = tr("β cannot be used without a valid reference period.")
    draft.flag(lost & ~empty, "beta", message, "value blanked")
    draft.flag(lost & empty, "beta", message, "row skipped")
    period = rows["beta_period_years"].fillna(1.0).where(rows["beta"].notna())
    return rows.assign(beta_period_years=period)[~empty]
