"""From the store's records to what the methods take: spans, bridges and their histories."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import pandas as pd

from spanwise.arrays import BoolArray
from spanwise.atlas import county_name
from spanwise.deck.covariates import DAMAGED
from spanwise.deck.histories import Histories, changes
from spanwise.deck.sampling import fitting_sample
from spanwise.inventory.checks.schema import COMPONENTS, RATINGS
from spanwise.network.element_rounds import deck_damage, metric_elements
from spanwise.network.norms import Norms
from spanwise.network.part_histories import part_histories
from spanwise.network.records import Records
from spanwise.network.span_rows import (
    carried_forward,
    decimal_years,
    last_given,
    last_rows,
    picked,
    positions,
    span_numbers,
)
from spanwise.network.works import works_done
from spanwise.planning.actions import REMOVAL, REPLACEMENT
from spanwise.scales import Scale

DECK = "deck"
_KEY = ["bridge_id", "span_id"]
_COVARIATES = ("traffic", "heavy_traffic", "region", "owner")
_ASSUMED_AREA_M2, _ASSUMED_WIDTH_M = 500.0, 10.0
WorkNames = Mapping[str, tuple[frozenset[str], frozenset[str]]]  # by part: renewals, and repairs


def rating_column(part: str) -> str:
    return "rating" if part == DECK else f"{part}_rating"


@dataclass(frozen=True)
class Network:
    """`rows` are the inspections, with `span` as their position in `spans` and their `time`."""

    scale: Scale
    rows: pd.DataFrame
    covariates: pd.DataFrame
    spans: pd.DataFrame
    works: pd.DataFrame
    until: float
    work_names: WorkNames
    elements: pd.DataFrame  # from `metric_elements`
    norms: Norms

    @cached_property
    def parts(self) -> dict[str, Histories]:
        """The deck's histories, and those of each other part that is rated."""
        rated = self.norms.usual(
            "parts", lambda: [part for part in COMPONENTS if self.rows[rating_column(part)].count()]
        )
        return {part: self._histories(part) for part in (DECK, *rated)}

    @property
    def deck(self) -> Histories:
        return self.parts[DECK]

    @cached_property
    def samples(self) -> dict[str, Histories]:
        """What each part's model is fitted and tested on: all of it, unless it is very large."""
        return {part: fitting_sample(histories) for part, histories in self.parts.items()}

    def thinned(self, most_spans: int) -> "Network":
        """Whole bridges, chosen at random but always the same, with about so many spans in all."""
        if len(self.spans) <= most_spans:
            return self
        draws = np.random.default_rng(0).random(self.spans["bridge_id"].nunique())
        return self.of_bridges(draws < most_spans / len(self.spans))

    def of_bridges(self, bridges: BoolArray) -> "Network":
        """`bridges` is in the order of the ids."""
        kept = bridges[pd.factorize(self.spans["bridge_id"])[0]]
        chosen = kept[self.rows["span"]]
        rows, covariates = (t[chosen].reset_index(drop=True) for t in (self.rows, self.covariates))
        return replace(
            self,
            rows=rows.assign(span=span_numbers(rows)),
            covariates=covariates,
            spans=self.spans[kept].reset_index(drop=True),
            norms=Norms(),
        )

    @property
    def subject(self) -> str:
        """What `rating` describes here: "deck", or "bridge" where most grades are of the whole."""
        parts = self.spans["rated_part"]
        return self.norms.usual(
            "subject", lambda: "bridge" if (parts == "bridge").mean() > 0.5 else DECK
        )

    def present(self, part: str) -> pd.Series:
        """The spans that still have this part. A bridge rebuilt as a culvert has lost its deck.

        NBI rates every part that exists, at every inspection. Other tables may skip a part, so
        there only a change between culvert and deck counts.
        """
        lacks, other = rating_column(part), rating_column(DECK if part == "culvert" else "culvert")
        given = self._given_last
        instead = given[other] | (given["no deck"] & (part == DECK))
        return self.spans["current"] & ~(~given[lacks] & (instead | given["nbi_state"]))

    @cached_property
    def _given_last(self) -> pd.DataFrame:
        """By span: what was filled in at its last inspection that rated anything."""
        given = self.rows[[*RATINGS, "nbi_state"]].notna()
        given["no deck"] = self.rows["rated_part"] == "no deck"
        telling = given.drop(columns="nbi_state").any(axis=1).to_numpy()
        last = last_rows(self.rows["span"].to_numpy(), telling, len(self.spans))
        return pd.DataFrame(
            {name: cells.to_numpy()[last] & (last >= 0) for name, cells in given.items()}
        )

    def _histories(self, part: str) -> Histories:
        rows, covariates = self.rows, self.covariates
        found = rows[["span", "time"]].assign(
            grade=positions(rows[rating_column(part)], self.scale)
        )
        if part != DECK:
            covariates = covariates.drop(columns=[*_other_ratings(), DAMAGED], errors="ignore")
        elif rows[["damage_count", "damage_area_m2"]].notna().any(axis=None):
            found = found.assign(count=rows["damage_count"], damage_area_m2=rows["damage_area_m2"])
        repairs = self.work_done(self.work_names[part][1])
        return part_histories(
            found, self.spans, covariates, self.renewals(part), repairs, self.norms, part
        )

    def work_done(self, actions: frozenset[str]) -> pd.DataFrame:
        return _by_span(self.works[self.works["action"].isin(actions)], self.spans)

    def renewals(self, part: str) -> pd.DataFrame:
        """When each life of a part began: from the work table, and from the years in the rows."""
        columns = ["year_built", "year_renewed"] if part == DECK else ["year_built"]
        years = pd.concat(map(self._years_given, columns))
        # Only the year is known, so an inspection in that year is taken to follow the work.
        dated = pd.DataFrame(
            {"span": years["span"], "time": years["year"], "born": years["year"] + 0.5}
        )
        work = self.work_done(self.work_names[part][0])
        both = pd.concat([dated, work.rename(columns={"dated": "born"})]).drop_duplicates()
        return both.astype({"span": int, "time": float, "born": float})

    def _years_given(self, column: str) -> pd.DataFrame:
        span, year = self.rows["span"].to_numpy(), self.rows[column].to_numpy()
        new = np.isfinite(year) & (changes(span) | (year != np.roll(year, 1)))
        years = pd.DataFrame({"span": span[new], "year": year[new]})
        # A bridge "built" after its last inspection is more likely a slip than a replacement. And
        # NBI's year is of any reconstruction, so only an inspection can show what it renewed.
        believed = years["year"] <= self.spans["time"].to_numpy()[span[new]]
        if column == "year_renewed":
            believed |= self.rows["nbi_state"].isna().to_numpy()[new]
        return years[believed]


def build_network(
    records: Records, scale: Scale, until: float, names: WorkNames, norms: Norms | None = None
) -> Network:
    """What was known before the decimal year `until`. Give `norms` with part of a network."""
    norms = norms.copy() if norms else Norms()
    rows = records.inspections.assign(time=decimal_years(records.inspections["inspection_date"]))
    extras, known = records.extras, ~(rows["time"] >= until)
    if not known.all():
        rows, extras = rows[known].reset_index(drop=True), extras[known].reset_index(drop=True)
    next_year = dt.date.today().year + 1
    rows["year_renewed_as_given"] = rows["year_renewed"]
    rows["year_renewed"] = rows["year_renewed"].where(rows["year_renewed"] < min(until, next_year))
    rows["span"], rows["region"] = span_numbers(rows), named_regions(rows["region"])
    works = works_done(records.works, until)
    elements = records.elements.assign(time=decimal_years(records.elements["inspection_date"]))
    elements = metric_elements(elements[elements["time"] < until])
    decks = deck_damage(elements)
    covariates = _covariates(rows, extras, scale, norms)
    if norms.usual("decks measured", lambda: len(decks) > 0):
        rows[DAMAGED], rows["failed_share"] = _same_year(rows, decks)
        covariates[DAMAGED] = carried_forward(rows[DAMAGED], rows["span"].to_numpy())
    spans = _spans(rows, works, extras, decks, norms)
    return Network(scale, rows, covariates, spans, works, until, names, elements, norms)


def named_regions(regions: pd.Series) -> pd.Series:
    """A US county by its name, where the file gave its number."""
    codes, given = pd.factorize(regions)
    names = list(map(county_name, given))
    if names == list(given):
        return regions
    return pd.Series(pd.Categorical(names).take(codes, allow_fill=True), regions.index)


def _same_year(rows: pd.DataFrame, decks: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Each inspection's damaged and failed share, where the deck is one span and its elements were
    recorded in that year. Of several rounds in the year, the nearest."""
    alone = rows.groupby("bridge_id")["span"].transform("nunique") == 1
    own = rows.loc[alone, ["bridge_id", "time"]].dropna().reset_index(names="row")
    both = own.assign(year=own["time"] // 1).merge(
        decks.assign(year=decks["time"] // 1), on=["bridge_id", "year"]
    )
    nearest = both.iloc[np.argsort((both["time_x"] - both["time_y"]).abs(), kind="stable")]
    found = nearest.drop_duplicates("row").set_index("row").reindex(rows.index)
    return found["share"], found["failed"]


def _spans(
    rows: pd.DataFrame, works: pd.DataFrame, extras: pd.DataFrame, decks: pd.DataFrame, norms: Norms
) -> pd.DataFrame:
    """A span is `current` unless it was removed, or its record is of an earlier bridge."""
    columns = [*_KEY, "deck_area_m2", "year_built", "year_built_estimated", "rated_part", "time"]
    span, time = rows["span"].to_numpy(), rows["time"].to_numpy()
    size = int(span.max(initial=-1)) + 1
    spans = pd.DataFrame({name: last_given(rows[name], span, size) for name in columns})
    area, bridge = spans.pop("deck_area_m2"), pd.factorize(spans["bridge_id"])[0]
    if len(decks):
        measured = spans["bridge_id"].map(decks.groupby("bridge_id")["area_m2"].last())
        area = area.fillna(measured.mask(spans["bridge_id"].duplicated(keep=False)))
    length = pd.Series(np.nan, area.index)
    if "length_m" in extras:
        length = pd.to_numeric(last_given(extras["length_m"], span, size), errors="coerce")

    def newest(times: pd.Series) -> pd.Series:
        return times.groupby(bridge).transform("max")

    def last_done(action: str) -> pd.Series:
        done = _by_span(works[works["action"] == action], spans)
        return done.groupby("span")["time"].max().reindex(spans.index)

    # Unlike a name, a status is not carried forward to an inspection that does not repeat it.
    latest = np.isnan(time) | (time == spans["time"].to_numpy()[span])
    status = picked(
        rows["status"], last_rows(span, latest & rows["status"].notna().to_numpy(), size)
    )
    seen = spans["time"].fillna(0)
    removed = (status == "removed") | (last_done(REMOVAL) >= seen)
    removed &= ~(last_done(REPLACEMENT) > np.fmax(last_done(REMOVAL), seen))
    rebuilt = newest(spans["year_built"].where(spans["year_built"] <= seen))
    rated = last_given(rows["time"].where(rows["rating"].notna()), span, size).fillna(0)
    whole = spans["span_id"] == ""
    outdated = (spans["time"] < rebuilt) | (whole & (newest(rated.where(~whole)) >= rated))
    current = ~removed & ~outdated
    # A bridge with no span left is retired, and is described as it last stood.
    standing = current.groupby(bridge).transform("any")
    return spans.assign(
        area_m2=area.fillna(_assumed_areas(area, length.where(length > 0), norms)),
        area_assumed=area.isna(),
        status=status,
        rebuilt=rebuilt,
        standing=standing,
        current=current.where(standing, ~outdated | (seen == newest(seen))),
    )


def _assumed_areas(area: pd.Series, length: pd.Series, norms: Norms) -> pd.Series:
    """The length times the usual width, or with no length the usual area."""

    def usual(name: str, known: pd.Series, otherwise: float) -> float:
        return norms.usual(name, lambda: known.median() if known.count() else otherwise)

    by_length = length * usual("width", area / length, _ASSUMED_WIDTH_M)
    return by_length.fillna(usual("area", area.fillna(by_length), _ASSUMED_AREA_M2))


def _by_span(works: pd.DataFrame, spans: pd.DataFrame) -> pd.DataFrame:
    """Work with no span is on every span of its bridge."""
    if works.empty:
        return pd.DataFrame({"span": np.empty(0, int), "time": np.empty(0), "dated": np.empty(0)})
    worked_on = spans.loc[spans["bridge_id"].isin(works["bridge_id"]), _KEY]
    done = works.merge(worked_on.reset_index(names="span"), on="bridge_id")
    named, own = done["span_id_x"], done["span_id_y"]
    on_whole = (own == "") & (done["action"] != REMOVAL)
    return done.loc[(named == "") | on_whole | (named == own), ["span", "time", "dated"]]


def _other_ratings() -> list[str]:
    return [rating_column(part) for part in COMPONENTS[:2]]


def _covariates(
    rows: pd.DataFrame, extras: pd.DataFrame, scale: Scale, norms: Norms
) -> pd.DataFrame:
    """Each value is carried forward within its span, and never back."""
    columns = {name: rows[name] for name in _COVARIATES}
    columns |= {name: pd.Series(positions(rows[name], scale)) for name in _other_ratings()}
    for name, cells in extras.items():
        codes, distinct = pd.factorize(cells)
        numbers = pd.to_numeric(pd.Series(distinct), errors="coerce").to_numpy(float)
        mostly = np.isfinite(numbers[codes[codes >= 0]]).sum() >= 0.9 * cells.count()
        quantity = norms.usual(f"{name} is a quantity", partial(bool, mostly))
        numbers = np.append(np.where(np.isfinite(numbers), numbers, np.nan), np.nan)
        columns[name] = pd.Series(numbers[codes]) if quantity else cells
    for name, cells in columns.items():
        cells = cells if pd.api.types.is_numeric_dtype(cells) else cells.astype("category")
        columns[name] = carried_forward(cells, rows["span"].to_numpy())
    return pd.DataFrame(columns, copy=False)
