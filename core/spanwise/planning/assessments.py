"""Which of a bridge's assessments still count."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from spanwise.arrays import FloatArray
from spanwise.planning.bridges import Studies
from spanwise.planning.risks.earthquake import Earthquake
from spanwise.planning.risks.failure import Failure
from spanwise.planning.subsets import reindexed
from spanwise.planning.treatments import Treatments
from spanwise.reliability.periods import convert_beta


@dataclass(frozen=True)
class Assessments:
    """`results` and `works` both have `bridge_id` and `time`."""

    bridge_ids: pd.Index
    results: pd.DataFrame
    works: pd.DataFrame
    treatments: Treatments

    def studies(self, years: FloatArray, sites: pd.DataFrame) -> Studies:
        """`sites` has each bridge's `screening_pf`, `modern_pf` and `hazus_class`."""
        governing, annual_beta = self._structural(years)
        ended = frozenset(row.name for row in self.treatments.recordable if row.ends_bridge)
        retrofits = self.treatments.ending(Earthquake.name)
        seismic = self._weakest("seismic_annual_pf", 1, ended)
        ratio = self._weakest("seismic_capacity_ratio", -1, retrofits)
        effect, since = np.zeros(len(self.bridge_ids)), np.fmax(seismic["time"], self._done(ended))
        for row in self.treatments.recordable:
            if row.name in retrofits - ended:
                done = self._done(frozenset({row.name})) > since.fillna(0)
                effect = np.maximum(effect, done.to_numpy() * row.effect)
        return Studies(
            governing["beta"].to_numpy(float),
            governing["beta_period_years"].to_numpy(float),
            governing["limit_state"].astype("str").reset_index(drop=True),
            annual_beta,
            seismic["seismic_annual_pf"].to_numpy(float),
            ratio["seismic_capacity_ratio"].to_numpy(float),
            (ratio["time"] > seismic["time"]).to_numpy(),
            effect,
            sites["screening_pf"].to_numpy(float),
            sites["modern_pf"].to_numpy(float),
            sites["hazus_class"].reset_index(drop=True),
        )

    def _structural(self, years: FloatArray) -> tuple[pd.DataFrame, FloatArray]:
        """In each year the weakest limit state governs. A β with no curve stays as assessed."""
        rows = self.results.dropna(subset="beta").fillna({"limit_state": ""})
        today = convert_beta(rows["beta"], rows["beta_period_years"], 1)
        rows = self._latest(
            rows.assign(weakness=-today),
            ["bridge_id", "limit_state"],
            self.treatments.ending(Failure.name),
        )
        curves = np.tile(rows[["beta"]].to_numpy(float), len(years))
        for i in np.flatnonzero(rows["beta_by_year"].notna()):
            curve, since = rows["beta_by_year"].iloc[i], np.floor(rows["time"].iloc[i])
            curves[i] = np.interp(np.floor(years) - since, np.arange(len(curve)), curve)
        annual = pd.DataFrame(convert_beta(curves, rows[["beta_period_years"]].to_numpy(float), 1))
        weakest = np.broadcast_to(np.nan, (len(self.bridge_ids), len(years)))
        if len(rows):
            by_bridge = annual.groupby(rows["bridge_id"].to_numpy()).min()
            weakest = reindexed(by_bridge, self.bridge_ids).to_numpy()
        rows = rows.assign(now=annual[0].to_numpy()).sort_values("now").drop_duplicates("bridge_id")
        table = rows.set_index("bridge_id")[["beta", "beta_period_years", "limit_state"]]
        return reindexed(table, self.bridge_ids), weakest

    def _weakest(self, measure: str, sign: int, overtaken_by: frozenset[str]) -> pd.DataFrame:
        rows = self.results.dropna(subset=measure)
        rows = self._latest(rows.assign(weakness=sign * rows[measure]), ["bridge_id"], overtaken_by)
        return reindexed(rows.set_index("bridge_id")[[measure, "time"]], self.bridge_ids)

    def _done(self, actions: frozenset[str]) -> pd.Series:
        done = self.works[self.works["action"].isin(actions)]
        return reindexed(done.groupby("bridge_id")["time"].max(), self.bridge_ids).astype(float)

    def _latest(
        self, rows: pd.DataFrame, key: list[str], overtaken_by: frozenset[str]
    ) -> pd.DataFrame:
        """Of results from the same day and import, the one with the most `weakness` counts."""
        rows = rows.sort_values(["time", "import_id", "weakness"]).drop_duplicates(key, keep="last")
        worked = reindexed(self._done(overtaken_by), pd.Index(rows["bridge_id"]))
        return rows[~(worked.to_numpy(float) > rows["time"])]
