"""The bridges that a programme is for, with what the owner has decided of each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from spanwise.arrays import BoolArray, FloatArray
from spanwise.planning.condition import share_weights
from spanwise.planning.lifecycle.lives import Lives
from spanwise.planning.ranking.tiers import NO_DATA, PLANNABLE, RETIRED, SAFETY


@dataclass(frozen=True)
class Network:
    """All in order of rank. Years count from the programme's first, unless they are said to be
    calendar years."""

    table: pd.DataFrame  # the ranking's detail
    lives: Lives
    holds: pd.DataFrame  # `until_year` and `reason`, where a bridge is deferred or excluded

    def in_tier(self, *tiers: str) -> BoolArray:
        return self.table["tier"].isin(tiers).to_numpy()

    @property
    def plannable(self) -> BoolArray:
        return self.in_tier(*PLANNABLE)

    @property
    def judged(self) -> BoolArray:
        return ~self.in_tier(RETIRED, NO_DATA)

    @cached_property
    def safety(self) -> BoolArray:
        """A closed bridge has no first call on money."""
        return self.in_tier(SAFETY) & ~self.lives.closed

    @cached_property
    def committed(self) -> BoolArray:
        return self.table["pinned_action"].notna().to_numpy() & self.plannable & ~self.safety

    @cached_property
    def called_first(self) -> BoolArray:
        return self.safety | self.committed

    @cached_property
    def held_until(self) -> FloatArray:
        """Infinite for an exclusion."""
        until = (self.holds["until_year"] - self.lives.case.as_of).fillna(np.inf)
        return until.where(self.holds["reason"].notna(), 0).to_numpy(float)

    @cached_property
    def pinned_year(self) -> FloatArray:
        """NaN where the owner named none."""
        return self.table["pinned_year"].to_numpy(float) - self.lives.case.as_of

    @cached_property
    def not_before(self) -> FloatArray:
        return np.fmax(self.held_until, self.pinned_year).clip(min=0)

    @cached_property
    def lowest(self) -> FloatArray:
        return self.lives.case.lowest[self.lives.rows]

    @cached_property
    def rated_poor(self) -> BoolArray:
        return self.judged & (self.lowest >= self.lives.case.scale.poor_index)

    @cached_property
    def weights(self) -> dict[str, FloatArray]:
        """Each bridge's part in a share by count and by area. NaN where none is rated."""
        case, rated = self.lives.case, self.judged & np.isfinite(self.lowest)
        weights: dict[str, FloatArray] = {by: np.zeros(len(rated)) for by in ("count", "area")}
        for by, own in share_weights(case, self.lives.rows[rated]).items():
            weights[by][rated] = own / max(own.sum(), 1e-300)
        return weights if rated.any() else {by: own + np.nan for by, own in weights.items()}

    @property
    def owes_repair(self) -> BoolArray:
        """Under Japan's rule. To close a bridge is a way of dealing with it."""
        return self.rated_poor & self.plannable & ~self.lives.closed

    @property
    def repair_due(self) -> FloatArray:
        """The year of the inspection that follows the last on record. It may be past."""
        return np.floor(self._inspected + self._interval)

    @cached_property
    def next_inspection(self) -> FloatArray:
        """A calendar year. One that is overdue is taken to have kept its place in the cycle."""
        turns = np.ceil(-self._inspected / self._interval).clip(min=1)
        return self.lives.case.as_of + np.floor(self._inspected + turns * self._interval)

    def inspection_costs(self, years: int) -> FloatArray:
        """Of those that fall in each year, at its prices."""
        settings = self.lives.case.settings
        prices = settings.inspection_cost * (1 + settings.inflation) ** np.arange(years)
        return (self.inspections(years) * prices).round(2)

    def inspections(self, years: int) -> FloatArray:
        due = ~self.in_tier(RETIRED)
        last, interval = self._inspected[due], self._interval[due]
        so_far = [np.ceil((year - last) / interval).clip(min=1).sum() for year in range(years + 1)]
        return np.diff(so_far)

    @cached_property
    def _interval(self) -> FloatArray:
        months = self.table["inspection_interval_months"].astype(float)
        usual = self.lives.case.settings.inspection_years
        return (months.where(months > 0) / 12).fillna(usual).to_numpy()

    @cached_property
    def _inspected(self) -> FloatArray:
        """One that never was is due at once."""
        last = self.table["last_time"].to_numpy(float) - self.lives.case.as_of
        return np.where(np.isnan(last), 0.5 - self._interval, last)
