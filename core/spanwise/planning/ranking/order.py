"""The order of a list: by tier, and then by score.

In the safety tier, open bridges come before closed ones and the worse grade first.
"""

from functools import cached_property

import numpy as np
import pandas as pd

from spanwise.arrays import BoolArray, FloatArray, IntArray
from spanwise.planning.ranking.scores import Merits, held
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
        others = side_by_side(lambda draw: self._ranks_under(draw, places), multiples.T)
        low, high = _middle_95(np.array(others or [places + 1]))
        rows = self.rows[places]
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

    def _ranks_under(self, multiples: np.ndarray, places: IntArray) -> np.ndarray:
        """Group, score and place are packed into one integer, which sorts several times faster.
        A positive float's bits rise as it does."""
        (unheld, frame, shift, dropped), scores = self._packing, self._scores
        bits = held(unheld * multiples.clip(min=0), scores.idle, scores.poor).view(np.uint32)
        keys = ((np.uint32(2**31 - 1) - bits[self.rows]) >> dropped).astype(np.uint64) << shift
        keys |= frame
        wanted = keys[places]
        keys.sort()
        return (np.searchsorted(keys, wanted) + 1).astype(np.int32)

    @cached_property
    def _packing(self) -> tuple[np.ndarray, np.ndarray, int, int]:
        group = np.cumsum(_starts([self._group], self.rows), dtype=np.uint64)
        shift = len(self.rows).bit_length()
        dropped = max(31 + shift + int(group.max(initial=0)).bit_length() - 64, 0)
        frame = group << (31 + shift - dropped) | np.arange(len(group), dtype=np.uint64)
        unheld = np.where(self._scores.scored, self._scores.unheld, 0)
        return unheld.astype(np.float32), frame, shift, dropped

    def _worst_first(self, rows: IntArray) -> FloatArray:
        lowest = np.where(self._scores.of_tier(RETIRED), np.nan, self._scores.case.lowest)
        every = np.sort(-lowest[self.rows])
        return np.where(np.isnan(lowest[rows]), np.nan, np.searchsorted(every, -lowest[rows]) + 1)


def _starts(keys: list[np.ndarray], rows: IntArray) -> BoolArray:
    """Where any key differs from the row before."""
    return np.any([np.diff(key[rows], prepend=np.inf) != 0 for key in keys], axis=0)


def _middle_95(ranks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if not (left_out := round(0.025 * (len(ranks) - 1))):
        return ranks.min(axis=0), ranks.max(axis=0)
    ranks.sort(axis=0)
    return ranks[left_out], ranks[-1 - left_out]
