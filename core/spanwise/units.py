"""Metres and kilometres, or feet and miles. The store, the methods and the CSV files are metric."""

from dataclasses import dataclass
from typing import TypeVar

import pandas as pd

from spanwise.language import tr
from spanwise.notes import translatable

METRIC, US = "metric", "us"
_Amount = TypeVar("_Amount", float, pd.Series)


@dataclass(frozen=True)
class Units:
    title: str
    area_unit: str
    distance_unit: str
    m2: float  # in one unit of area
    km: float  # in one unit of distance

    def area(self, m2: _Amount) -> _Amount:
        return m2 / self.m2

    def area_text(self, m2: float) -> str:
        return f"{self.area(m2):,.0f} {self.area_unit}"

    def distance_text(self, km: float) -> str:
        return f"{float(f'{km / self.km:.3g}'):,g} {self.distance_unit}"

    @property
    def area_title(self) -> str:
        return tr("Area ({unit})", unit=self.area_unit)

    def converted(self, unit: str) -> tuple[str, float]:
        """A metric unit such as `km` or `¤ per m²` in these units, and the factor to its values."""
        for metric, own, size in (
            ("m²", self.area_unit, self.m2),
            ("km", self.distance_unit, self.km),
        ):
            if f"per {metric}" in unit or unit.startswith(metric):
                return tr(unit).replace(metric, own), size if f"per {metric}" in unit else 1 / size
        return tr(unit), 1.0


UNITS = {
    METRIC: Units(translatable("Metres and kilometres"), "m²", "km", 1.0, 1.0),
    US: Units(translatable("Feet and miles"), "ft²", "mi", 0.3048**2, 1.609344),
}
