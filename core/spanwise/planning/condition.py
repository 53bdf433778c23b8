"""Good, fair and poor, by each bridge's lowest part, as 23 CFR 490.409 has them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

import numpy as np
import pandas as pd

from spanwise.arrays import BoolArray, FloatArray, IntArray
from spanwise.deck.totals import effective_number, poor_share_interval
from spanwise.notes import translatable
from spanwise.planning.case import Case

GOOD, FAIR, POOR = CLASSES = (translatable("good"), translatable("fair"), translatable("poor"))
_BLOCK = 8192


@dataclass(frozen=True)
class Shares:
    """Of the rated bridges in service. Each share is NaN where there is none. A bridge with no
    recorded area is left out of the shares by area, unless none has one.

    `forecast` is by year, if nothing is done, with columns such as `poor_by_area`. Its first year
    ages each rating forward from its inspection, so it is somewhat worse than `by_area`.
    `poor_by_area_low` and the like are a 90% interval, which allows for the model being wrong.
    """

    bridges: int
    area_m2: float
    counts: dict[str, int]
    by_count: dict[str, float]
    by_area: dict[str, float]
    forecast: pd.DataFrame


def classes_of(case: Case) -> dict[str, BoolArray]:
    lowest, scale = case.lowest, case.scale
    good, poor = lowest < scale.fair_index, lowest >= scale.poor_index
    return {GOOD: good, FAIR: np.isfinite(lowest) & ~good & ~poor, POOR: poor}


def share_weights(case: Case, rows: IntArray) -> dict[str, FloatArray]:
    area, assumed = case.bridges.area_m2[rows], case.bridges.area_assumed[rows]
    return {"count": np.ones(len(rows)), "area": area if assumed.all() else area * ~assumed}


def shares_of(case: Case, rows: IntArray, models: Mapping[str, str] | None = None) -> Shares:
    """`models` names each part's model. Without it the intervals are those of the weakest."""
    rows = rows[np.isfinite(case.lowest[rows]) & ~case.bridges.standing.retired[rows]]
    weights, years = share_weights(case, rows), np.arange(case.horizon + 1)

    def mean(values: FloatArray | BoolArray, by: str) -> float:
        return float(weights[by] @ values / weights[by].sum()) if len(rows) else np.nan

    today = {name: holds[rows] for name, holds in classes_of(case).items()}
    forecast = pd.DataFrame(
        _foreseen(case, rows, weights), pd.Index(case.as_of + years, name="year")
    )
    model = (models or {}).get(_leading_part(case, rows), "")
    for by, weight in weights.items():
        name, known = f"{POOR}_by_{by}", mean(today[POOR], by)
        ends = poor_share_interval(known, forecast[name], model, effective_number(weight))
        forecast[f"{name}_low"], forecast[f"{name}_high"] = ends
    return Shares(
        len(rows),
        float(weights["area"].sum()),
        {name: int(holds.sum()) for name, holds in today.items()},
        {name: mean(holds, "count") for name, holds in today.items()},
        {name: mean(holds, "area") for name, holds in today.items()},
        forecast,
    )


def _foreseen(
    case: Case, rows: IntArray, weights: Mapping[str, FloatArray]
) -> dict[str, FloatArray]:
    """By year. A block of bridges at a time, which stays in the processor's cache."""
    years = slice(case.horizon + 1)
    sums = {(by, name): np.zeros(years.stop) for by in weights for name in CLASSES}
    for start in range(0, len(rows), _BLOCK):
        own, parts = rows[start : start + _BLOCK], case.parts.values()
        good = reduce(
            np.multiply, (np.where(p.present[own, None], p.good[own, years], 1) for p in parts)
        )
        poor = 1 - reduce(np.multiply, (1 - p.course.poor[own, years] for p in parts))
        chances = {GOOD: good, FAIR: (1 - good - poor).clip(min=0), POOR: poor}
        for (by, name), total in sums.items():
            total += weights[by][start : start + _BLOCK] @ chances[name]
    return {
        f"{name}_by_{by}": total / (weights[by].sum() or np.nan)
        for (by, name), total in sums.items()
    }


def _leading_part(case: Case, rows: IntArray) -> str:
    """The part that is forecast to turn most of the sound bridges poor."""
    sound = rows[case.lowest[rows] < case.scale.poor_index]
    return max(case.parts, key=lambda part: case.parts[part].course.poor[sound, case.horizon].sum())
