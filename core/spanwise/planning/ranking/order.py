"""The order of a list: by tier, and then by score.

In the safety tier, open bridges come before closed ones and the worse grade first.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np
import pandas as pd

from spanwise.arrays import BoolArray, FloatArray, IntArray
from spanwise.planning.ranking.scores import Merits, held_below
from spanwise.planning.ranking.tiers import RETIRED, SAFETY
from spanwise.threads import side_by_side


class Order:
    """Of the bridges at `rows` of the scores. `damage` is per m², and parts equal scores."""

    def __init__(self, scores: Merits, rows: IntArray, damage: FloatArray) -> None:
        case, safety = scores.case, scores.of_tier(SAFETY)
        lowest, grades = np.nan_to_num(case.lowest, nan=-1), len(case.scale.grades) + 1
        gravity = safety * (case.bridges.findings.closed * grades + grades - 1 - lowest)
        self._scores = scores
        self._group: np.ndarray = (scores.tier * 3.0 * grades + gravity).astype(np.int16)
        if case.scale.bands:  # there `damage` rises with the number, which orders a band too
            worse = np.nan_to_num(damage) / (np.nanmax(damage, initial=0) + 1)
            self._group = self._group + safety * (1 - worse) / 2
        score = -(scores.score * scores.scored).round(10)
        # The first two keys settle most of the list, and sort far faster alone.
        rows = rows[np.argsort(score[rows])]
        rows = rows[np.argsort(self._group[rows], kind="stable")]
        self._starts = _starts([self._group, score], rows)
        level = np.flatnonzero(~(self._starts & np.roll(self._starts, -1)))
        keys = [self._group, score, -lowest, -np.nan_to_num(damage, nan=-1)]
        own, larger = rows[level], -scores.replacement * scores.scored
        rows[level] = own[np.lexsort([own, *(key[own] for key in (larger, *keys[::-1]))])]
        self._starts[level] = _starts(keys, rows[level])
        self.rows = rows
        self._sorted: dict[int, list[np.ndarray]] = {}

    def ranks(self, score: FloatArray, first: int | None = None) -> np.ndarray:
        """Of `rows`, or of the first so many, had they had these scores, in that order."""
        rows = self.rows[:first]
        score = np.where(self._scores.scored[rows], score.round(10), 0)
        ranks = np.empty(len(rows), np.int32)
        ranks[np.lexsort((-score, self._group[rows]))] = np.arange(1, len(rows) + 1)
        return ranks

    def table(self, multiples: np.ndarray, places: IntArray) -> pd.DataFrame:
        """For these places in the list. `multiples` [bridge, draw] are from `Scores.under`, for
        other forecasts that the data would have allowed."""
        firsts = np.append(np.flatnonzero(self._starts), len(self.rows))
        equals = np.searchsorted(firsts, places, side="right")
        first, last = firsts[equals - 1] + 1, firsts[equals]
        rows, (low, high) = self.rows[places], np.tile(places + 1, (2, 1))
        groups = np.searchsorted(self._group_ends, places, side="right")
        for group in np.unique(groups[self._scores.scored[rows]]):
            own = np.flatnonzero(groups == group)
            low[own], high[own] = self._range(multiples, int(group), rows[own])
        scored = self._scores.scored[rows]
        return pd.DataFrame(
            {
                "rank": places + 1,
                "ties": last - first,
                "rank_low": np.where(scored, np.minimum(low, first), np.nan),
                "rank_high": np.where(scored, np.maximum(high, last), np.nan),
                "worst_first_rank": self._worst_first(rows),
            }
        )

    def _range(
        self, multiples: np.ndarray, group: int, rows: IntArray
    ) -> tuple[IntArray, IntArray]:
        """The middle 95% of the ranks that these rows take within their group, which no draw
        changes. Its sorted scores are kept, so that another page of the list costs nothing."""
        scores, (start, end) = self._scores, np.r_[0, self._group_ends][group : group + 2]
        poor = np.flatnonzero(scores.poor)

        def under(own: IntArray) -> Callable[[int], np.ndarray]:
            unheld, idle = scores.unheld[own].astype(np.float32), scores.idle[own]
            lowest = scores.unheld[poor].astype(np.float32)
            return lambda draw: held_below(
                unheld * multiples[:, draw][own],
                idle,
                (lowest * multiples[:, draw][poor]).min(initial=np.inf) if idle.any() else np.inf,
            )

        draws = range(multiples.shape[1])
        if group not in self._sorted:
            of_all = under(np.sort(self.rows[start:end]))
            found = side_by_side(lambda draw: np.sort(of_all(draw)), draws, end - start)
            self._sorted[group] = list(found)
        every, of_these = self._sorted[group], under(rows)

        def ranks(draw: int) -> np.ndarray:
            own = of_these(draw)
            return (end + 1 - np.searchsorted(every[draw], own, side="right")).astype(np.int32)

        return _middle_95(np.array(list(side_by_side(ranks, draws, len(rows)))))

    @cached_property
    def _group_ends(self) -> IntArray:
        return np.append(np.flatnonzero(_starts([self._group], self.rows))[1:], len(self.rows))

    def _worst_first(self, rows: IntArray) -> FloatArray:
        lowest = np.where(self._scores.of_tier(RETIRED), np.nan, self._scores.case.lowest)
        every = np.sort(-lowest[self.rows].astype(np.float32))
        return np.where(
            np.isnan(lowest[rows]),
            np.nan,
            np.searchsorted(every, -lowest[rows].astype(np.float32)) + 1,
        )


def _starts(keys: list[np.ndarray], rows: IntArray) -> BoolArray:
    """Where any key differs from the row before."""
    return np.any([np.diff(key[rows], prepend=np.inf) != 0 for key in keys], axis=0)


def _middle_95(ranks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if not (left_out := round(0.025 * (len(ranks) - 1))):
        return ranks.min(axis=0), ranks.max(axis=0)
    ranks.sort(axis=0)
    return ranks[left_out], ranks[-1 - left_out]
