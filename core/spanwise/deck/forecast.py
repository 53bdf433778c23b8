"""One forecast for every span, from whichever model suits what is known of it.

Spans are worked through a block at a time, so that a nation's take little more memory than the
answer does.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from spanwise.arrays import FloatArray, IntArray
from spanwise.deck.counts.growth import Growth
from spanwise.deck.histories import UNRATED, Histories
from spanwise.deck.models import DeckModel
from spanwise.deck.ratings.transitions import Decks
from spanwise.threads import side_by_side

BLOCK_SPANS = 32_768
_Block = tuple[IntArray, FloatArray]


class _Start:
    """Where the spans stood when last seen. Every draw of a forecast shares it."""

    def __init__(self, model: DeckModel, histories: Histories, years: FloatArray) -> None:
        self.years = np.broadcast_to(years, (histories.spans, np.shape(years)[-1]))
        self._ratings, self._rated = model.ratings, histories.rated
        rated, self.counted = histories.rated, histories.counted
        self.last_count = self.counted.take(self.counted.latest)
        self.grade = np.full(histories.spans, UNRATED)
        self.grade[rated.span[rated.latest]] = rated.grade[rated.latest]
        rated_at = np.full(histories.spans, -np.inf)
        rated_at[rated.span[rated.latest]] = rated.time[rated.latest]

        # A rating newer than the last count knows of damage that the count does not.
        self.from_counts = np.zeros(histories.spans, dtype=bool)
        if model.counts and model.damage_rating:
            up_to_date = self.last_count.time >= rated_at[self.last_count.span] - 1
            self.from_counts[self.last_count.span] = up_to_date | model.counts.published

    @cached_property
    def decks(self) -> list[tuple[IntArray, Decks]]:
        """The spans that are forecast from their ratings, in blocks."""
        blocks, first = [], 0
        for part in _blocks(len(self._rated.latest)):
            end = int(self._rated.latest[part][-1]) + 1
            rated, first = self._rated.take(slice(first, end)), end
            rows = rated.latest[~self.from_counts[rated.span[rated.latest]]]
            if len(rows):
                blocks.append((rated.span[rows], self._ratings.standing(rated, rows)))
        return blocks

    def each_block(self, work: Callable[[Decks, FloatArray], FloatArray]) -> Iterator[_Block]:
        """`work` takes a block's decks and their years."""
        return side_by_side(
            lambda block: (block[0], work(block[1], self.years[block[0]])),
            self.decks,
            len(self.grade),
        )


@dataclass(frozen=True)
class Forecast:
    """If nothing is repaired. NaN where a span has nothing to be forecast from."""

    _model: DeckModel
    _growth: Growth | None
    _start: _Start

    @cached_property
    def probabilities(self) -> FloatArray:
        """[span, year, grade]."""
        result = np.full((*self._start.years.shape, len(self._model.scale.grades)), np.nan)
        for spans, probabilities in self.blocks():
            result[spans] = probabilities
        return result

    @cached_property
    def p_poor(self) -> FloatArray:
        """[span, year]."""
        return self.poor_of([self])[0]

    @staticmethod
    def poor_of(draws: Sequence["Forecast"]) -> FloatArray:
        """[draw, span, year]. On a few spans, many draws together take about as long as one."""
        start, model = draws[0]._start, draws[0]._model
        poor, result = model.scale.poor_index, np.full((len(draws), *start.years.shape), np.nan)
        for own, draw in zip(result, draws, strict=True):
            for spans, probabilities in draw._from_counts:
                own[spans] = probabilities[..., poor:].sum(axis=-1)
        fits: list[Any] = [draw._model.ratings for draw in draws]
        for spans, chances in start.each_block(
            lambda decks, years: model.ratings.poor_under(fits, decks, years, poor)
        ):
            result[:, spans] = chances
        return np.minimum(result, 1.0, out=result)

    @cached_property
    def expected_count(self) -> FloatArray:
        """[span, year]."""
        result = np.full(self._start.years.shape, np.nan)
        if self._growth:
            result[self._start.last_count.span] = self._growth.expected
        return result

    def blocks(self) -> Iterator[_Block]:
        """Some spans and their `probabilities`, until each that has a forecast has come once."""
        yield from self._from_counts
        yield from self._start.each_block(self._model.ratings.forecast)

    @cached_property
    def _from_counts(self) -> list[_Block]:
        """Kept, because these are dear to work out."""
        start, link = self._start, self._model.damage_rating
        if not (self._growth and self._model.counts and link):
            return []
        spans = start.last_count.span
        probabilities = link.forecast(start.last_count, self._growth, start.grade[spans])
        used = start.from_counts[spans]
        return [(spans, probabilities) if used.all() else (spans[used], probabilities[used])]


class Forecaster:
    """Forecasts at `years`: one increasing list for all spans, or a row of them for each."""

    def __init__(self, model: DeckModel, histories: Histories, years: FloatArray) -> None:
        self._model, self._start = model, _Start(model, histories, years)

    @property
    def model_names(self) -> np.ndarray:
        """The model that each span is forecast by, or "" for none."""
        names = np.full(len(self._start.grade), "", dtype=object)
        names[self._start.grade != UNRATED] = self._model.ratings_name
        names[self._start.from_counts] = self._model.name
        return names

    @property
    def standing(self) -> list[tuple[IntArray, Decks]]:
        """The spans that are forecast from their ratings, in blocks, and where each stood."""
        return self._start.decks

    @property
    def commonest_model(self) -> str:
        """The one that most spans are forecast by."""
        counted = self._start.from_counts
        rated = (self._start.grade != UNRATED) & ~counted
        return self._model.name if counted.sum() > rated.sum() else self._model.ratings_name

    def central(self) -> Forecast:
        return Forecast(self._model, self._growth(None), self._start)

    def draws(self, number: int, rng: np.random.Generator) -> Iterator[Forecast]:
        """Forecasts under other parameters, and frailties, that the data would have allowed."""
        for _ in range(number):
            model, growth = self._model, self._growth(rng)
            if growth and model.counts and model.damage_rating:
                model = replace(model, damage_rating=model.damage_rating.draw(rng))
            if self._start.decks:
                model = replace(model, ratings=model.ratings.draw(rng))
            yield Forecast(model, growth, self._start)

    def count_quantile(self, level: float) -> FloatArray:
        """Of the count that an inspection will find, as [span, year]."""
        result = np.full(self._start.years.shape, np.nan)
        if self._model.counts and (growth := self._growth(None)):
            result[self._start.last_count.span] = growth.quantile(level)
        return result

    def _growth(self, rng: np.random.Generator | None) -> Growth | None:
        counts, now = self._model.counts, self._start.last_count
        if not len(now):
            return None
        years = self._start.years[now.span]
        if counts is None:
            ahead = np.maximum(years - now.time[:, None], 0)
            pace = now.count / np.maximum(now.age, 1)
            return Growth(now.count, pace[:, None] * ahead, np.full(len(now), np.inf))
        if rng is None:
            return counts.growth(self._start.counted, years)
        return counts.draw(rng).growth(self._start.counted, years).draw(rng)


def typical_course(model: DeckModel, years: int) -> FloatArray:
    """[grade at the start, year from 0, grade] for a span that is average in all else."""
    grades = np.arange(len(model.scale.grades))
    times = np.tile(np.arange(years, dtype=float), (len(grades), 1))
    return model.ratings.forecast(model.ratings.typical(grades), times)


def interval(central: FloatArray, draws: list[FloatArray]) -> tuple[FloatArray, FloatArray]:
    """The middle 95% of the draws, widened if need be to hold the central value."""
    ends = np.empty((2, *central.shape))
    for part in _blocks(len(central)):
        block = [draw[part] for draw in draws]
        ends[:, part] = np.quantile(block, [0.025, 0.975], axis=0, method="weibull")
    return np.minimum(ends[0], central), np.maximum(ends[1], central)


def _blocks(size: int) -> Iterator[slice]:
    return (slice(first, first + BLOCK_SPANS) for first in range(0, size, BLOCK_SPANS))
