"""The network's expected condition and loss over the years, given the work that is done."""

from functools import cached_property

import numpy as np
import pandas as pd

from spanwise.arrays import FloatArray, IntArray
from spanwise.planning.lifecycle.lives import Work
from spanwise.planning.lifecycle.states import good_chance, passed, poor_chance, today, treated
from spanwise.planning.programme.network import Network
from spanwise.planning.subsets import taken

_TOGETHER = 50_000


class Prospects:
    """A row for each year, and for the one after the last. `loss` is over that year, with its
    work. The shares are from before it: poor by `count` and by `area`, and `good` by area."""

    def __init__(self, network: Network, years: int) -> None:
        self._network, self._years = network, years

    def course(self, work: Work) -> pd.DataFrame:
        bridges = np.unique(work.bridge)
        change = self._sums(bridges, work) - self._sums(bridges, taken(work, slice(0)))
        sums = self._untouched + change
        sums[:, 1:] += 0 * self._network.weights["count"].sum()  # NaN where none is rated
        return pd.DataFrame(sums.clip(min=0), columns=["loss", "count", "area", "good"])

    def still_poor(self, work: Work, by: str) -> FloatArray:
        """The share that is rated poor, and has had no work before each year."""
        known = self._network.weights[by] * self._network.rated_poor
        first = pd.Series(work.year.astype(int)).groupby(work.bridge).min()
        cleared = np.bincount(first + 1, known[first.index], self._years + 1)
        return (known.sum() - cleared.cumsum()).clip(min=0)

    @cached_property
    def _untouched(self) -> FloatArray:
        none = np.arange(0)
        nothing = Work(none, none, self._network.lives.action[none], 1.0 * none)
        return self._sums(np.flatnonzero(self._network.judged), nothing)

    def _sums(self, bridges: IntArray, work: Work) -> FloatArray:
        total, lives = np.zeros((self._years + 1, 4)), self._network.lives
        for start in range(0, len(bridges), _TOGETHER):
            own = bridges[start : start + _TOGETHER]
            weights = np.array([self._network.weights[by][own] for by in ("count", "area")])
            states, here = today(lives).take(own), work.among(own)
            poor = poor_chance(lives, states)
            for year in range(self._years + 1):
                due = np.flatnonzero(here.year == year)
                chosen = np.zeros((work.chosen.shape[1], len(own)), bool)
                chosen[:, here.bridge[due]] = here.chosen[due].T
                passage = passed(lives, treated(lives, states, chosen, year), year, year + 1)
                total[year] += [
                    passage.loss.sum(dtype=float),
                    *(weights @ poor),
                    weights[1] @ good_chance(lives, states),
                ]
                states, poor = passage.end, passage.poor[:, 0]
        return total
