"""Why each bridge is where it is, in plain sentences."""

import math

import numpy as np
import pandas as pd

from spanwise.arrays import BoolArray, IntArray
from spanwise.language import current_language, tr
from spanwise.notes import translatable
from spanwise.planning.actions import NO_WORK, REMOVAL, REPLACEMENT, shown_action
from spanwise.planning.case import Case
from spanwise.planning.phrases import format_rows, joined, per_row
from spanwise.planning.ranking.scores import Scores
from spanwise.planning.ranking.tiers import (
    COMMITTED,
    LAPSED,
    NO_DATA,
    RANKED,
    RETIRED,
    SAFETY,
    UNCONFIRMED,
)
from spanwise.threads import side_by_side
from spanwise.wording import capitalised, percent

_WORTH_SAYING = 0.1  # of a bridge's score
NEEDED = (  # the columns of `table`
    *("tier", "action", "action_return", "held", "ties", "twin", "pinned_action", "pinned_reason"),
    *("last_inspected", "damage_per_m2", "retired_because", "year_retired"),
)
_BATCH = 50_000  # rows, which bounds the memory taken by half-built sentences


def reasons(table: pd.DataFrame, case: Case, rows: IntArray) -> pd.Series:
    """`table` is part of the ranked list, and `rows` has each of its bridges' place in `case`."""

    def worded(places: IntArray) -> pd.Series:
        own = table.iloc[places].reset_index(drop=True)
        if (tier := own["tier"].iloc[0]) == RETIRED:
            years = own["year_retired"].mask(
                own["retired_because"] == LAPSED, case.settings.retire_before
            )
            text = per_row(_retired, own["retired_because"], years)
        elif tier == NO_DATA:
            end_year = case.as_of + case.horizon
            text = per_row(lambda damage: _unscored(damage, end_year), own["damage_per_m2"])
        else:
            text = _Scored(own, Scores(case.take(rows[places]))).text(tier)
        return text.set_axis(places)

    batches = [
        places[start : start + _BATCH]
        for places in table.groupby("tier").indices.values()
        for start in range(0, len(places), _BATCH)
    ]
    parts = list(side_by_side(worded, batches, len(rows))) or [pd.Series([], dtype="str")]
    return pd.concat(parts).sort_index().set_axis(table.index)


def _retired(cause: str, year: float) -> str:
    return tr("Retired: {cause}.", cause=tr(cause, year=year))


def _unscored(damage_per_m2: float, end_year: int) -> str:
    if math.isnan(damage_per_m2):
        return tr("No rating or assessment to judge by. Inspect it.")
    return tr(
        "No rating, so no score. Listed by expected damage in {year}: {damage:.2g} defects per m².",
        year=end_year,
        damage=damage_per_m2,
    )


class _Scored:
    """The bridges of one tier. Masks are by [risk, bridge]."""

    def __init__(self, table: pd.DataFrame, scores: Scores) -> None:
        self._table, self._case = table, scores.case
        self._falls_short = scores.needs.pin_falls_short
        risks = scores.appraisal.risks
        parts = np.array(list(scores.appraisal.avoidable.values()))
        known = np.array([risk.known | risk.found | risk.notable for risk in risks])
        self._largest = np.arange(len(risks))[:, None] == np.where(known, parts, -1).argmax(axis=0)
        self._unsafe = np.array([risk.unsafe for risk in risks])
        self._poor = np.array([risk.required for risk in risks])
        self._named = np.array([risk.notable for risk in risks]) | self._largest
        piecemeal = scores.needs.piecemeal
        by_cost = scores.needs.own.has(REPLACEMENT) & ~piecemeal.has(REPLACEMENT)
        self._by_cost = pd.Series(by_cost) & (table["action"] == REPLACEMENT)
        for treatment, bridges in piecemeal:
            if not treatment.ends_bridge:
                self._named |= known & bridges & [[risk.answered_by(treatment)] for risk in risks]
        self._named |= parts > _WORTH_SAYING * parts.sum(axis=0)
        self._facts = [
            risk.sentences(wanted).reindex(table.index, fill_value="")
            for risk, wanted in zip(risks, self._named, strict=True)
        ]

    def text(self, tier: str) -> pd.Series:
        table, said = self._table, self._unsafe if tier == SAFETY else self._largest | self._poor
        found, use = self._listed(said), _use(self._case)
        others = self._listed(self._named & ~said)
        also = format_rows(tr("Also: {facts}."), facts=others).where(others != "", "")
        facts = [_sentence(found), also, _sentence(use)]
        pin = per_row(
            _pin, table["pinned_action"], table["pinned_reason"], pd.Series(self._falls_short)
        )
        planned = pd.Series(self._case.bridges.standing.removal_planned)
        border = per_row(_border, pd.Series(self._case.bridges.own_share), table["twin"])
        dear = tr(
            "Work on its parts would cost over {share:.0%} of a new bridge.",
            share=self._case.settings.replace_above,
        )
        if tier in (SAFETY, RANKED):
            facts.append(per_row(lambda own: dear if own else "", self._by_cost))
        if tier == SAFETY:
            facts[0] = format_rows(tr("Safety: {facts}."), facts=found)
            return _sentences(*facts, per_row(_needs, table["action"], planned), pin, border)
        if tier == COMMITTED:
            return _sentences(pin, *facts, border)
        if tier == UNCONFIRMED:
            return _sentences(per_row(_doubt, table["last_inspected"].dt.year), *facts[:2])
        assert tier == RANKED
        ratio = table["action_return"]
        share = ratio.round(2).mask((ratio > 0) & (ratio < 0.01), 0.005).where(ratio < 0.95)
        times = ratio.round(1).where(ratio >= 0.95)
        worth = per_row(_worth, table["action"], times, share, planned, table["held"])
        return _sentences(*facts, worth, border, per_row(_ties, table["ties"]))

    def _listed(self, chosen: BoolArray) -> pd.Series:
        clauses = (facts.where(own, "") for facts, own in zip(self._facts, chosen, strict=True))
        return joined(tr("; "), *clauses)


def _use(case: Case) -> pd.Series:
    use = case.bridges.use

    def importance(*holds: bool) -> str:
        words = [tr("no other route"), tr("an emergency route"), tr("over a railway")]
        words.append(
            tr(
                translatable("over an emergency route")
                if holds[-1]
                else translatable("over a road")
            )
        )
        return tr("; ").join(word for word, true in zip(words, holds, strict=False) if true)

    flags = (use.sole_route, use.emergency_route, use.railway_beneath, use.road_beneath)
    known = per_row(importance, *map(pd.Series, (*flags, use.emergency_route_beneath)))
    by_width = np.isnan(use.traffic) & np.isfinite(use.width_m)
    guess = pd.Series(case.stakes.traffic).round(-1).clip(lower=10).where(by_width)
    return joined(tr("; "), per_row(_traffic, pd.Series(use.traffic), guess), known)


def _traffic(counted: float, assumed: float) -> str:
    if not math.isnan(assumed):
        return tr("{n:,.0f} vehicles a day, assumed from its width", n=assumed)
    return "" if math.isnan(counted) else tr("{n:,.0f} vehicles a day", n=counted)


def _needs(action: str, planned: bool) -> str:
    if planned and action == REMOVAL:
        return tr("The owner plans to remove it.")
    return tr("Needs {action}.", action=shown_action(action))


def _worth(action: str, times: float, share: float, planned: bool, held: bool) -> str:
    if planned:
        return _needs(action, planned)
    if action == NO_WORK:
        return tr(
            translatable("No work is indicated, so its score is held below those of poor bridges.")
            if held
            else translatable("No work is indicated.")
        )
    name = capitalised(shown_action(action))
    if math.isnan(times):
        return tr(
            "{action} would avoid losses worth {share} of its cost.",
            action=name,
            share=percent(share),
        )
    return tr("{action} would avoid losses worth {n:,.1f} times its cost.", action=name, n=times)


def _ties(others: int) -> str:
    if others == 1:
        return tr("Level with 1 other; larger losses first.")
    return tr("Level with {n:,} others; larger losses first.", n=others) if others else ""


def _pin(action: str, reason: str, falls_short: bool) -> str:
    if pd.isna(action):
        return ""
    return tr(
        translatable("The owner's commitment to {action} ({reason}) does not meet that need.")
        if falls_short
        else translatable("Committed by the owner to {action}: {reason}."),
        action=shown_action(action),
        reason=reason.rstrip(".。"),
    )


def _border(share: float, twin: str) -> str:
    texts = [tr("A border bridge: costs are this owner's {share:.0%}.", share=share)] * bool(
        share < 1
    )
    texts += [tr("It is also on record as {id}.", id=twin)] * bool(twin)
    return _gap().join(texts)


def _doubt(last_seen: float) -> str:
    return tr(
        "Not in the records since {year:.0f}: inspect it, or retire it if it is gone.",
        year=last_seen,
    )


def _sentence(clauses: pd.Series) -> pd.Series:
    if not (clauses != "").any():
        return clauses
    opened = clauses.str[:1].str.upper() + clauses.str[1:]
    return format_rows(tr("{clause}."), clause=opened).where(clauses != "", "")


def _gap() -> str:
    return "" if current_language() == "ja" else " "


def _sentences(*parts: pd.Series) -> pd.Series:
    return joined(_gap(), *parts)
