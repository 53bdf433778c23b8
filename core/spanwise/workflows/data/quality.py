"""What is wrong with the records of the bridges in service, and what it does to the ranking."""

import datetime as dt
import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spanwise.api import public
from spanwise.language import current_language, tr
from spanwise.network.descriptions import BridgeRows
from spanwise.network.spans import DECK, Network
from spanwise.notes import translatable
from spanwise.planning.phrases import joined, per_row
from spanwise.planning.ranking.tiers import NO_DATA, RETIRED
from spanwise.planning.scope import Where
from spanwise.planning.settings import Settings
from spanwise.planning.subsets import reindexed
from spanwise.reports.readable import readable
from spanwise.reports.tables import Sheet
from spanwise.wording import counted
from spanwise.workflows.forecasts.fitting import by_bridge
from spanwise.workflows.plan.mapping import has_position
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.plan.ranking import priorities
from spanwise.workflows.snapshot import Progress, Snapshot, StorePath, open_filled_store, quietly

TOP = 100  # the head of the list, where a fault is most likely to change a decision
_STRAY_DEGREES, _STRAY_SPREADS = 3.0, 5.0
# Each check's title, and what the fault does to the ranking.
_CHECKS = {
    "overdue": (
        translatable("Overdue inspections"),
        translatable(
            "The last rating is aged forward, so the rank rests more on the model than on what "
            "was seen. Damage or work since then is unknown."
        ),
    ),
    "records_stopped": (
        translatable("Records that stopped"),
        translatable(
            "These may be gone, so they are listed as unconfirmed and get no money. Inspect them, "
            "mark them as removed, or retire them in Settings, under Records."
        ),
    ),
    "impossible_years": (
        translatable("Impossible years"),
        translatable(
            "A year after the inspection gives it no age, and a future renewal is ignored. A "
            "renewal dated after the last rating resets the deck to the best grade, so a wrong "
            "year can hide a poor deck."
        ),
    ),
    "unexplained_improvement": (
        translatable("Ratings that improve with no recorded work"),
        translatable(
            "The latest rating is believed, so a slip can hide a poor bridge. The fit takes a rise "
            "of two grades as a repair, and a rise of one as the inspector's judgement. Import "
            "the work if it was done."
        ),
    ),
    "no_rating": (
        translatable("No rating or assessment"),
        translatable("These have no score, and are listed after every ranked bridge."),
    ),
    "missing_year": (
        translatable("Missing years built"),
        translatable(
            "Age is estimated or assumed, which moves the forecast and the seismic class."
        ),
    ),
    "missing_area": (
        translatable("Missing areas"),
        translatable(
            "The median area stands in, so costs and losses are guesses. With a traffic figure, "
            "so is the score."
        ),
    ),
    "missing_traffic": (
        translatable("Missing traffic"),
        translatable(
            "Traffic is assumed from the road's class and width, or else from the bridge's size."
        ),
    ),
    "missing_position": (
        translatable("Missing or stray positions"),
        translatable("The rank is unaffected, but the map lacks the bridge or misplaces it."),
    ),
}


@dataclass(frozen=True)
class Check:
    name: str
    title: str
    effect: str  # on the ranking
    bridges: pd.DataFrame  # rank, bridge_id, name, tier and finding, in order of rank

    @property
    def near_top(self) -> int:
        return int((self.bridges["rank"] <= TOP).sum())


@dataclass(frozen=True)
class Quality:
    """The faults in a store's records, from `data_quality`.

    Attributes
    ----------
    in_service, affected : int
        The bridges checked, and those that fail any check.
    summary, table : DataFrame
        A row for each check, and for each finding.
    """

    in_service: int
    affected: int  # bridges that fail any check
    checks: list[Check]
    simulated: bool

    @property
    def table(self) -> pd.DataFrame:
        """A row for each finding."""
        table = pd.concat({c.name: c.bridges for c in self.checks}, names=["check", None])
        table = table.reset_index("check").reset_index(drop=True)
        return table.assign(data="simulated") if self.simulated else table

    @property
    def summary(self) -> pd.DataFrame:
        return pd.DataFrame(
            [(c.name, c.title, len(c.bridges), c.near_top, c.effect) for c in self.checks],
            columns=["check", "title", "bridges", f"in_top_{TOP}", "effect"],
        )

    @property
    def headline(self) -> str:
        worst = max(self.checks, key=lambda check: (check.near_top, len(check.bridges)))
        if not self.affected:
            return tr("The records of the bridges in service pass every check.")
        return tr(
            "The records of {n:,} of the {bridges} in service have a gap or a fault. The commonest "
            "at the head of the list: {title}.",
            n=self.affected,
            bridges=counted(self.in_service, "{n} bridges"),
            title=worst.title.lower(),
        )

    def sheets(self) -> list[Sheet]:
        table, titles = self.table, {check.name: check.title for check in self.checks}
        titled = table.assign(title=table["check"].map(titles))
        columns = "rank", "bridge_id", "name", "tier", "title", "finding"
        shown = readable(tr("{name}, to read", name=tr("Findings")), titled, columns, Settings())
        return [Sheet(tr("Findings"), table), Sheet(tr("Checks"), self.summary), shown]


@public
def data_quality(
    store: StorePath,
    horizon: int = 10,
    as_of: int | None = None,
    *,
    where: Where = None,
    progress: Progress = quietly,
) -> Quality:
    """Faults in the records, each with its bridges and what it does to the ranking.

    Returns
    -------
    Quality
        `summary` has a row for each check, and `table` for each finding.

    Examples
    --------
    >>> spanwise.data_quality("demo.duckdb").in_service
    299
    """
    snapshot = open_filled_store(store)
    return quality_of(snapshot, priorities(snapshot, horizon, as_of, 0, progress, where))


def quality_of(snapshot: Snapshot, ranked: Priorities) -> Quality:
    ranking = ranked.about

    def compute() -> Quality:
        listed = (ranked.places >= 0) & ~ranked.merits.of_tier(RETIRED)
        findings, checks = _findings(snapshot, ranked.by_id, ranking.as_of), []
        for name, (title, effect) in _CHECKS.items():
            rows = np.flatnonzero(listed & (findings[name] != "").to_numpy())
            rows = rows[np.argsort(ranked.places[rows])]
            table = ranked.rows(ranked.places[rows], "rank", "name", "tier").reset_index()
            table = table[["rank", "bridge_id", "name", "tier"]]
            table["finding"] = findings[name].array.take(rows)
            checks.append(Check(name, tr(title), tr(effect), table))
        faulty = np.any([(own != "").to_numpy() for own in findings.values()], axis=0)
        return Quality(int(listed.sum()), int((listed & faulty).sum()), checks, ranking.simulated)

    return snapshot.derive(("quality", *ranked.key), compute, keep=True)


def _findings(snapshot: Snapshot, table: pd.DataFrame, as_of: int) -> dict[str, pd.Series]:
    """For each check, a sentence by bridge. A sound bridge has an empty one."""

    def where(faulty: pd.Series, template: str, value: pd.Series | None = None) -> pd.Series:
        values = np.where(faulty, 0 if value is None else value, np.nan)
        return per_row(
            lambda own: "" if math.isnan(own) else template.format(value=own), pd.Series(values)
        )

    def of_histories(network: Network) -> pd.DataFrame:
        found = {"years": _impossible_years(network), "rises": _improvements(network)}
        ids = BridgeRows(network).ids
        return pd.DataFrame({name: reindexed(own, ids).fillna("") for name, own in found.items()})

    histories = by_bridge(snapshot, ("faults", current_language()), as_of, of_histories)
    units = snapshot.settings.shown_units

    seen = table["last_inspected"].dt.year
    last = tr("Last inspected in {value:.0f}.")
    return {
        "overdue": where(table["overdue"], last, seen),
        "records_stopped": where(table["dropped_out"], last, seen),
        "impossible_years": histories["years"],
        "unexplained_improvement": histories["rises"],
        "no_rating": where(table["tier"] == NO_DATA, tr("Nothing to judge it by.")),
        "missing_year": where(table["year_built"].isna(), tr("No year built.")),
        "missing_area": where(
            table["area_assumed"],
            tr("Taken as {value} {unit}.", value="{value:,.0f}", unit=units.area_unit),
            units.area(table["area_m2"]),
        ),
        "missing_traffic": where(table["traffic"].isna(), tr("No traffic figure.")),
        "missing_position": joined(
            "", where(~has_position(table), tr("No position.")), _strays(table)
        ),
    }


def _impossible_years(network: Network) -> pd.Series:
    """Of each bridge's latest row that has one."""
    rows = network.rows
    built, renewed = rows["year_built"], rows["year_renewed_as_given"]
    limit = rows["inspection_date"].dt.year.fillna(dt.date.today().year)
    wrong = (built > limit) | (renewed > limit) | (renewed < built)
    found = pd.DataFrame({"built": built, "renewed": renewed, "limit": limit})[wrong]
    found = found.set_axis(rows["bridge_id"][wrong]).sort_values("limit", kind="stable")
    found = found[~found.index.duplicated(keep="last")]

    def finding(built: float, renewed: float, limit: float) -> str:
        years = {"built": built, "renewed": renewed, "limit": limit}
        if built > limit:
            return tr("Built in {built:.0f}, says its record of {limit:.0f}.", **years)
        if renewed > limit:
            return tr("Renewed in {renewed:.0f}, says its record of {limit:.0f}.", **years)
        return tr("Renewed in {renewed:.0f}, before it was built in {built:.0f}.", **years)

    return per_row(finding, found["built"], found["renewed"], found["limit"])


def _improvements(network: Network) -> pd.Series:
    """Each bridge's largest rise between inspections with no renewal or repair between them."""
    rises = []
    for part, histories in network.parts.items():
        rated = histories.rated
        after = np.flatnonzero(~rated.starts_run & (rated.grade < np.roll(rated.grade, 1)))
        rise = {
            "span": rated.span[after],
            "part": network.subject if part == DECK else part,
            "before": rated.grade[after - 1],
            "after": rated.grade[after],
            "year": np.floor(rated.time[after]),
        }
        rises.append(pd.DataFrame(rise))
    found = pd.concat(rises).assign(size=lambda rise: rise["before"] - rise["after"])
    found = found.set_axis(network.spans["bridge_id"].to_numpy()[found["span"]])
    found = found.sort_values(["size", "year"])
    found = found[~found.index.duplicated(keep="last")]

    def finding(part: str, before: int, after: int, year: float) -> str:
        grades = network.scale.grades
        return tr(
            "The {part} rose from {before} to {after} in {year:.0f}.",
            part=tr(part),
            before=grades[before],
            after=grades[after],
            year=year,
        )

    return per_row(finding, *(found[name] for name in ("part", "before", "after", "year")))


def _strays(table: pd.DataFrame) -> pd.Series:
    """Positions far from the others of their region, such as those with the two swapped."""
    places = table[["latitude", "longitude"]].where(has_position(table), axis=0)
    region = pd.factorize(table["region"])[0]
    away = (places - places.groupby(region).transform("median")).abs().max(axis=1)
    usual = away.groupby(region).transform("median")
    stray = places.where(away > np.maximum(_STRAY_DEGREES, _STRAY_SPREADS * usual), axis=0)

    def finding(latitude: float, longitude: float) -> str:
        if math.isnan(latitude):
            return ""
        place = f"{latitude:.4f}, {longitude:.4f}"
        return tr("{place} is far from the other bridges of its region.", place=place)

    return per_row(finding, stray["latitude"], stray["longitude"])
