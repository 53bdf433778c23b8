"""From the records, what planning is told of each bridge."""

import pandas as pd

from spanwise.arrays import BoolArray, FloatArray
from spanwise.network.kept_columns import YES_OR_NO, KeptColumns, meaning, number
from spanwise.network.norms import Norms
from spanwise.network.records import Records
from spanwise.network.span_rows import decimal_years
from spanwise.network.spans import Network
from spanwise.network.structures import DESIGNS
from spanwise.planning.actions import REPLACEMENT
from spanwise.planning.assessments import Assessments
from spanwise.planning.bridges import Bridges, Findings, Standing, Studies, Use, with_estimate
from spanwise.planning.risks.earthquake import MAY_FALL, OLD_CODE
from spanwise.planning.risks.restriction import Restriction
from spanwise.planning.risks.scour import Scour
from spanwise.planning.settings import Settings
from spanwise.planning.subsets import reindexed
from spanwise.planning.treatments import Treatments

_NO_DETOUR_KM = 150  # NBI codes a dead end as 199 km, or as 99 miles
_PROTECTED = "7"  # the scour code of a bridge with countermeasures
_ROAD_CLASSES = {
    r"高速|自動車|expressway|motorway|freeway|interstate": "expressway",
    r"国道|national|trunk|principal|primary": "national",
    r"市町村道|[市区町村]道|local|municipal|residential": "local",
    r"[都道府県]道|地方道|regional|arterial|secondary|collector|prefectur": "regional",
}
_MATERIALS = {
    r"prestress|pre-stress|(?<![a-z])ps?c(?![a-z])|プレスト": "prestressed concrete",
    r"steel|鋼": "steel",
    r"concrete|(?<![a-z])rc(?![a-z])|コンクリート": "concrete",
    r"timber|wood|木": "timber",
    r"masonry|stone|brick|石": "masonry",
    r".": "other",
}
_SEISMIC_STATES = {
    "性能3を満たしていない": MAY_FALL,
    "性能2を満たしていない": OLD_CODE,
    **{pattern: OLD_CODE if modern == "no" else "modern" for pattern, modern in DESIGNS.items()},
}


class FactFinder:
    """`described` is of `describe_bridges`, and `sites` of `screened`. Pins come later."""

    def __init__(
        self,
        network: Network,
        records: Records,
        settings: Settings,
        treatments: Treatments,
        described: pd.DataFrame,
        sites: pd.DataFrame,
        norms: Norms,
    ) -> None:
        self._network, self._table, self._sites = network, described, sites
        self._records, self._settings, self._treatments = records, settings, treatments
        self._kept, self._norms = KeptColumns(network), norms
        results = records.assessments
        results = results.assign(time=decimal_years(results["assessed_date"]))
        self._results = results[results["time"] < network.until]

    def bridges(self, years: FloatArray) -> Bridges:
        table = self._table
        theirs = self._latest("neighbour_percent").fillna(0).to_numpy() / 100
        return Bridges(
            table.index,
            table["whole"].to_numpy(bool),
            _text(meaning(_MATERIALS, self._kept["material"])),
            table["area_m2"].to_numpy(float),
            table["area_assumed"].to_numpy(bool),
            (1 - theirs).clip(min=0.01),
            self._estimates(),
            self._use(),
            self._findings(),
            self._studies(years),
            self._standing(),
        )

    def twins(self) -> pd.Series:
        """The id under which the neighbouring owner's list in this store has the same bridge."""
        ids, named = self._table.index, self._latest("neighbour_bridge_id").dropna()
        if named.empty:
            return pd.Series("", ids, dtype="str")
        by_spelling = pd.Series(ids, _unpadded(ids.to_series()))[~self._table["retired"].to_numpy()]
        twin = _unpadded(named).map(by_spelling[~by_spelling.index.duplicated(keep=False)]).dropna()
        twin = twin[(twin != twin.index) & ~self._table["retired"][twin.index]]
        both_ways = pd.concat([twin, pd.Series(twin.index, twin.to_numpy())])
        return both_ways[~both_ways.index.duplicated()].reindex(ids).astype("str").fillna("")

    def since_work(self) -> dict[str, pd.Series]:
        """The last inspection's status and planned work, less what has been settled since."""
        table, lifted = self._table, self._done_since(self._treatments.ending(Restriction.name))
        replaced = self._done_since(frozenset({REPLACEMENT}))
        return {
            "status": table["status"].mask(lifted),
            "planned_work": table["planned_work"].mask(replaced),
        }

    def _estimates(self) -> dict[frozenset[str], FloatArray]:
        imported = self._records.estimates.set_index("bridge_id")
        found: dict[frozenset[str], FloatArray] = {}
        for action, own in imported.groupby("action")["estimated_cost"]:
            found = with_estimate(found, action, own.reindex(self._table.index).to_numpy(float))
        return found

    def _use(self) -> Use:
        table, kept, road = self._table, self._kept, self._latest("road_beneath")
        on_nhs = meaning(YES_OR_NO, kept["nhs"]) == "yes"
        road_class = meaning(_ROAD_CLASSES, kept["road_class"])
        emergency = meaning(YES_OR_NO | {"次": "yes"}, kept["emergency_route"])
        no_other = meaning(YES_OR_NO, kept["alternative_route"]) == "no"
        return Use(
            table["traffic"].to_numpy(float),
            table["heavy_traffic"].to_numpy(float),
            table["detour_km"].to_numpy(float),
            number(kept["width_m"], 0.1, 500).to_numpy(),
            _text(road_class.mask(road_class.isna() & on_nhs, "national")),
            (no_other | (table["detour_km"] >= _NO_DETOUR_KM)).to_numpy(),
            (emergency == "yes").to_numpy(),
            (self._latest("railway_beneath") == "yes").to_numpy(),
            road.isin(["yes", "emergency route"]).to_numpy(),
            (road == "emergency route").to_numpy(),
        )

    def _findings(self) -> Findings:
        ending, kept = self._treatments.ending, self._kept
        replaced = self._done_since(frozenset({REPLACEMENT}))
        status = self.since_work()["status"]
        posted = status.isin(["posted", "posting recommended"]).to_numpy()
        scour = self._table["scour"]
        protected = self._done_since(ending(Scour.name)) & scour.isin(list("012346TU"))
        seismic = meaning(_SEISMIC_STATES, kept["seismic_retrofit_state"], kept["design_code"])
        newest = self._network.rows["time"].to_numpy()
        newest = newest == self._table["last_time"].to_numpy()[kept.rows.of_row]
        return Findings(
            (status == "closed").to_numpy(),
            posted,
            (status == "temporarily shored").to_numpy(),
            kept.rows.latest(self._network.rows["load_limit_t"], newest).where(posted).to_numpy(),
            (self._latest("fracture_critical") == "yes").to_numpy() & ~replaced,
            _text(scour.mask(protected, _PROTECTED)),
            _text(seismic.mask(replaced | (seismic == "modern"))),
        )

    def _studies(self, years: FloatArray) -> Studies:
        # An assessment from before the year built was of the bridge that this one replaced.
        rebuilt = self._table["rebuilt"][self._table.index.isin(self._results["bridge_id"])]
        built = rebuilt.dropna().rename("time").reset_index().assign(action=REPLACEMENT)
        works = pd.concat([self._network.works, built])
        found = Assessments(self._table.index, self._results, works, self._treatments)
        return found.studies(years, self._sites)

    def _standing(self) -> Standing:
        """Work or an assessment well after the last inspection shows that a bridge still stood."""
        table, events = self._table, pd.concat([self._network.works, self._results])
        heard_of = reindexed(events.groupby("bridge_id")["time"].max(), table.index).astype(float)
        recent = (
            self._norms.usual("inspected", table["last_time"].median)
            - 2 * self._settings.inspection_years
        )
        return Standing(
            table["retired"].to_numpy(),
            (table["dropped_out"] & ~(heard_of >= recent)).to_numpy(),
            table["removal_planned"].to_numpy(bool),
            pd.Series("", range(len(table)), dtype="str"),
        )

    def _latest(self, column: str) -> pd.Series:
        return self._kept.rows.latest(self._network.rows[column])

    def _done_since(self, actions: frozenset[str]) -> BoolArray:
        """Since each bridge's last inspection."""
        works = self._network.works
        done = works[works["action"].isin(actions)].groupby("bridge_id")["time"].max()
        return (
            reindexed(done, self._table.index).to_numpy(float) > self._table["last_time"].to_numpy()
        )


def _text(cells: pd.Series) -> pd.Series:
    return cells.astype("str").fillna("").reset_index(drop=True)


def _unpadded(ids: pd.Series) -> pd.Series:
    """States pad each other's structure numbers with zeros."""
    return ids.astype("str").str.replace(r"^([A-Z]{2}-)?0+", r"\1", regex=True)
