"""The ranking's headline figures, and choosing part of it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from spanwise.arrays import BoolArray, IntArray
from spanwise.language import tr
from spanwise.planning.ranking.tiers import RETIRED, SAFETY, TIERS, work_pays
from spanwise.planning.risks.risk import SCREENING
from spanwise.store import listing
from spanwise.workflows.plan.priorities import Priorities


@dataclass(frozen=True)
class Overview:
    """Of the bridges in service."""

    bridges: int
    safety: int
    safety_cost: float
    worthwhile: int  # ranked bridges whose project pays for itself within the horizon
    worthwhile_cost: float
    scored: int
    overdue: int
    records_stopped: int
    assessed: int
    without_traffic: int
    newest_inspection: int | None
    screened: int
    class_assumed: int  # of the screened
    safety_closed: int
    owners: int


def overview(priorities: Priorities) -> Overview:
    table, merits = priorities.by_id, priorities.merits
    serving = (priorities.places >= 0) & ~merits.of_tier(RETIRED)
    safety, worthwhile = serving & merits.of_tier(SAFETY), serving & work_pays(table).to_numpy()
    screened = serving & (table["seismic_basis"] == SCREENING).to_numpy()
    newest = table["last_inspected"].reset_index(drop=True)[serving].max()
    assessments = table[["beta", "seismic_annual_pf", "seismic_capacity_ratio"]]
    costs = table["cost"].to_numpy()

    def count(holds: pd.Series, among: BoolArray = serving) -> int:
        return int((holds.to_numpy() & among).sum())

    return Overview(
        int(serving.sum()),
        int(safety.sum()),
        np.nansum(costs[safety]),
        int(worthwhile.sum()),
        np.nansum(costs[worthwhile]),
        count(table["score"].notna()),
        count(table["overdue"]),
        count(table["dropped_out"]),
        count(assessments.notna().any(axis=1)),
        count(table["traffic"].isna()),
        None if pd.isna(newest) else newest.year,
        int(screened.sum()),
        count(table["class_assumed"], screened),
        count(table["status"] == "closed", safety),
        priorities.unordered("owner")["owner"].nunique(),
    )


@dataclass(frozen=True)
class Selection:
    """An empty filter lets everything through, except that retired bridges must be asked for."""

    search: str = ""
    tiers: Sequence[str] = ()
    regions: Sequence[str] = ()
    ratings: Sequence[str] = ()
    flags: Sequence[str] = ()

    @property
    def description(self) -> str:
        chosen = {
            tr("Search"): [self.search] if self.search else [],
            tr("Tier"): [tr(tier) for tier in self.tiers],
            tr("Region"): self.regions,
            tr("Lowest rating"): self.ratings,
            tr("Flag"): [tr(flag) for flag in self.flags],
        }
        return "; ".join(f"{name}: {', '.join(own)}" for name, own in chosen.items() if own)

    def positions(self, ranked: Priorities) -> IntArray:
        """Of the chosen bridges in the list, in order."""
        table = ranked.by_id
        if not self.description:  # the retired come last
            return np.arange(int((~ranked.merits.of_tier(RETIRED))[ranked.order.rows].sum()))
        allowed = {"tier": self.tiers or [tier for tier in TIERS if tier != RETIRED]}
        if self.regions:
            allowed["region"] = self.regions
        if self.ratings:
            given, grade = table["lowest_rating"].dropna().unique(), ranked.about.scale.grade
            allowed["lowest_rating"] = [own for own in given if grade(own) in self.ratings]
        columns = {name: pa.array(table[name]) for name in (*allowed, "flags")}
        if words := _searchable(pd.Series([self.search]))[0].as_py().split():
            columns["text"] = _searchable(table.index.to_series() + " " + table["name"].fillna(""))
        bridges = pa.table({"place": ranked.places, **columns})
        return listing.places(bridges, allowed, self.flags, words)


@dataclass(frozen=True)
class Choices:
    """What the filters can offer."""

    tiers: list[str]
    regions: list[str]
    flags: list[str]


def filter_choices(ranked: Priorities) -> Choices:
    table, tiers = ranked.unordered("region", "flags"), ranked.merits.tier[ranked.order.rows]
    return Choices(
        [TIERS[tier] for tier in np.flatnonzero(np.bincount(tiers))],
        sorted(table["region"].dropna().unique()),
        sorted({flag for text in table["flags"].unique() for flag in text.split("; ") if flag}),
    )


def shared_flags(flags: pd.Series) -> list[str]:
    """Those that every one of these bridges has, if there are several."""
    kinds = [text.split("; ") for text in flags.unique()] if len(flags) > 1 else []
    return [flag for flag in next(iter(kinds), []) if flag and all(flag in own for own in kinds)]


def _searchable(text: pd.Series) -> pa.Array:
    """Without differences of case or width."""
    cells = pa.array(text)
    if pc.all(pc.string_is_ascii(cells)).as_py():
        return pc.ascii_lower(cells)
    return pc.utf8_lower(pc.utf8_normalize(cells, "NFKD"))
