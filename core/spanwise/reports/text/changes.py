"""Why each bridge has moved between two lists."""

from functools import partial

import numpy as np
import pandas as pd

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.planning.actions import shown_action
from spanwise.planning.phrases import joined, per_row
from spanwise.planning.ranking.tiers import RETIRED, SAFETY
from spanwise.wording import counted, listed, sentences

_STUDIES = {
    "beta": translatable("Its β is now {value:.2f}."),
    "seismic_annual_pf": translatable("Its yearly chance of seismic failure is now {value:.1e}."),
    "seismic_capacity_ratio": translatable("It now has {value:.0%} of its seismic capacity."),
}
_USE = {
    "traffic": translatable("Its traffic went from {old:,.0f} to {new:,.0f} vehicles a day."),
    "area_m2": translatable("Its deck area changed by {change:+.0%}."),
    "detour_km": translatable("Its detour changed."),
}
COMPARED = (
    *("tier", "score", "rating", "structure_part", "structure_rating", "flags", "last_time"),
    *("pinned_action", "scour_code", "year_built", *_STUDIES, *_USE),
)
_NO_BEARING = {"overdue", "date assumed", "repair planned", "replacement planned"}  # on a score
_NOTABLE, _DRIFT = 0.1, 0.05  # relative changes of a figure, and of a score


def own_causes(old: pd.DataFrame, new: pd.DataFrame, work: pd.Series, subject: str) -> pd.Series:
    """What changed in each bridge's own record, or "". Both tables have `COMPARED`, row for row,
    and are empty where the bridge was not listed. `work` has what was done in between."""

    def differs(name: str) -> pd.Series:
        return (old[name] != new[name]) & (old[name].notna() | new[name].notna())

    def where(holds: pd.Series, sentence: str) -> pd.Series:
        return per_row(lambda own: sentence if own else "", holds)

    def figure(name: str) -> pd.Series:
        moved = (new[name] - old[name]).abs() > _NOTABLE * old[name]
        return per_row(
            lambda a, b: (
                "" if pd.isna(a) else tr(_USE[name], old=a, new=b, change=b / (a or 1) - 1)
            ),
            *(own[name].where(moved) for own in (old, new)),
        )

    rebuilt = new["year_built"].where(new["year_built"] > np.floor(old["last_time"]) - 1)
    rebuilt = rebuilt.where(differs("year_built"))
    parts = old["structure_part"], new["structure_part"]
    other = parts[1].where(parts[0].fillna(parts[1]) == parts[1], translatable("worst other part"))
    gap = sentences("a", "b")[1:-1]
    details = joined(
        gap,
        where(differs("scour_code"), tr("Its scour finding changed.")),
        where(differs("year_built"), tr("Its year built changed.")),
        *map(figure, _USE),
    )
    found = joined(
        gap,
        where((new["tier"] == RETIRED) & (old["tier"] != RETIRED), tr("It is retired.")),
        per_row(
            lambda year: "" if pd.isna(year) else tr("Rebuilt in {year:.0f}.", year=year), rebuilt
        ),
        per_row(_work, work),
        per_row(_rating, pd.Series(subject, new.index), old["rating"], new["rating"]),
        per_row(_rating, other, old["structure_rating"], new["structure_rating"]),
        per_row(_flags, old["flags"], new["flags"]),
        *(
            per_row(partial(_study, sentence), new[name], differs(name))
            for name, sentence in _STUDIES.items()
        ),
        per_row(_pin, old["pinned_action"], new["pinned_action"]),
        details.where(rebuilt.isna(), ""),
    )
    found = found.mask(old["tier"].isna(), tr("It is new to the list."))
    return found.mask(new["tier"].isna(), tr("It is no longer listed."))


def other_causes(old: pd.DataFrame, new: pd.DataFrame, rose: pd.Series, aged: bool) -> pd.Series:
    """For a bridge whose record is the same. `aged` is whether time passed between the lists."""
    drift = (new["score"] / old["score"] - 1).round(2)
    drift = drift.where((drift.abs() >= _DRIFT) & ((drift > 0) == rose) & np.isfinite(drift))

    year = np.floor(new["last_time"]).where(new["last_time"] > old["last_time"].fillna(0))

    def cause(seen: float, change: float, up: bool) -> str:
        if pd.isna(change):
            why = (
                translatable("Others fell below it.")
                if up
                else translatable("Others rose above it.")
            )
        elif aged or pd.notna(seen):
            why = translatable("Time and the newer fit changed its score by {change:+.0%}.")
        else:
            why = translatable("The newer fit changed its score by {change:+.0%}.")
        same = tr("Inspected in {year:.0f}, with the same findings.", year=seen)
        return sentences(
            tr("Its record is the same.") if pd.isna(seen) else same, tr(why, change=change)
        )

    return per_row(cause, year, drift, rose)


def headline(table: pd.DataFrame, period: str) -> str:
    """`period` opens the sentence."""
    if table.empty:
        return tr("{period}, no bridge has moved.", period=period)
    was, now = table["tier_before"] == SAFETY, table["tier"] == SAFETY
    return sentences(
        tr(
            "{period}, {bridges} changed, and {others:,} others moved around them.",
            period=period,
            bridges=counted(int(table["own_news"].sum()), "{n} bridges"),
            others=int((~table["own_news"]).sum()),
        ),
        tr(
            "The safety tier gained {entered:,} and lost {left:,}.",
            entered=int((now & ~was).sum()),
            left=int((was & ~now).sum()),
        ),
    )


def period_of(since: int | None, since_import: int | None) -> str:
    if since_import is None:
        return tr("Since the end of {year}", year=since)
    return tr("From import {number} on", number=since_import)


def _work(action: str) -> str:
    return "" if pd.isna(action) else tr("Work was done: {action}.", action=shown_action(action))


def _rating(part: str, old: str, new: str) -> str:
    if pd.isna(new) or old == new:
        return ""
    if pd.isna(old):
        return tr("The {part} is now rated {new}.", part=tr(part), new=new)
    return tr("The {part} went from {old} to {new}.", part=tr(part), old=old, new=new)


def _study(sentence: str, value: float, differs: bool) -> str:
    if not differs:
        return ""
    return tr("An assessment no longer counts.") if pd.isna(value) else tr(sentence, value=value)


def _flags(old: str, new: str) -> str:
    if pd.isna(old) or pd.isna(new):
        return ""
    before, after = ({*own.split("; ")} - _NO_BEARING - {""} for own in (old, new))
    said = {
        translatable("Now: {flags}."): after - before,
        translatable("No longer: {flags}."): before - after,
    }
    return sentences(
        *(tr(form, flags=listed([tr(f) for f in sorted(own)])) for form, own in said.items() if own)
    )


def _pin(old: str, new: str) -> str:
    if pd.isna(new):
        return "" if pd.isna(old) else tr("Its commitment has ended.")
    return "" if old == new else tr("Committed to {action}.", action=shown_action(new))
