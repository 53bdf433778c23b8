"""Which of the top bridges stay there when each assumed value is halved, and when it is doubled."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from spanwise.planning.appraisal import Appraisal
from spanwise.planning.presets import PRESETS
from spanwise.planning.ranking.order import Order
from spanwise.planning.ranking.scores import Merits, held
from spanwise.planning.ranking.tiers import RANKED
from spanwise.planning.settings import DOUBTED, SPECS, Settings

CONTENDERS = 10_000  # bridges further down than this are taken to stay there
FACTORS = (0.5, 2.0)


def variants(settings: Settings) -> Iterator[tuple[str, float, Settings]]:
    """One value at a time, within its bounds. Those that the owner has set are not in doubt."""
    for name in DOUBTED:
        value, spec = getattr(settings, name), SPECS[name]
        for factor in FACTORS if value == getattr(PRESETS[settings.preset], name) else ():
            changed = -ndtri(factor * ndtr(-value)) if name == "assumed_beta" else factor * value
            changes: dict[str, Any] = {name: float(np.clip(changed, spec.low, spec.high))}
            yield name, factor, replace(settings, **changes)


def top_bridges(scores: Merits, order: Order, top: int) -> pd.DataFrame:
    """The first `top` of the ranked tier, by id. No assumed value moves a bridge between tiers.

    `stays` if it is among them in every variant. `setting` and `factor` are its worst variant.
    """
    ranked = np.flatnonzero(scores.of_tier(RANKED)[order.rows])
    first = int(ranked[: max(CONTENDERS, top)].max(initial=-1)) + 1
    rows, shown = order.rows[:first], ranked[:top]
    case, names, factors, ranks = scores.case.take(rows), [""], [1.0], [shown + 1]
    for name, factor, settings in variants(case.settings) if len(shown) else ():
        score = held(Appraisal(case.under(settings)).score, scores.idle[rows], scores.poor[rows])
        names.append(name)
        factors.append(factor)
        ranks.append(order.ranks(score, first)[shown])
    worst = np.argmax(ranks, axis=0)
    table = {
        "rank": shown + 1,
        "best_rank": np.min(ranks, axis=0),
        "worst_rank": np.max(ranks, axis=0),
        "stays": np.max(ranks, axis=0) <= shown.max(initial=0) + 1,
        "setting": pd.array(names, dtype="str").take(worst),
        "factor": np.array(factors)[worst],
    }
    return pd.DataFrame(table, case.bridges.ids[shown])
