"""The projects worth trying on a bridge in a given year.

Each does what is required by then, so that no part is left poor. To that it adds further
treatments in order of their return, which is the order in which cheaper money would buy them.
"""

from collections.abc import Iterator

import numpy as np

from spanwise.arrays import BoolArray, FloatArray, IntArray
from spanwise.planning import actions
from spanwise.planning.lifecycle.lives import Lives
from spanwise.planning.lifecycle.states import States, treated
from spanwise.planning.lifecycle.values import ROUND_YEARS, Values
from spanwise.planning.needs import replaced_if_dear, without_overlaps
from spanwise.planning.subsets import taken
from spanwise.planning.treatments import SUPERSTRUCTURE, Treatment, items

_HOPEFUL_RETURN = 0.6  # by the values of the parts; a schedule is then valued in full
_STEPS = 3  # treatments that are added one at a time, before all the rest together
_SURE = 0.95


class Menus:
    """`poor_worth` is what the goal would pay, for each bridge, to keep it from being poor."""

    def __init__(self, lives: Lives, values: Values, poor_worth: FloatArray) -> None:
        self._lives, self._values, self._poor_worth = lives, values, poor_worth
        self._case, rows = lives.case, lives.case.treatments.rows
        self._displaces = np.array([[_displaces(one, other) for other in rows] for one in rows])

    def offers(self, states: States, year: int) -> Iterator[BoolArray]:
        """Each is [treatment, state]. The first is what working worst first would do."""
        lives, bridge = self._lives, states.bridge
        named = lives.action[bridge].T & states.untouched
        settled = states.untouched & lives.settled[bridge]
        free = ~settled & ~states.gone
        least = self._mended(states, lives.least[bridge].T & states.untouched, year)
        needy = least.any(axis=0)
        full = tidied(lives, self._mended(states, named, year), bridge)
        yield np.where(settled, named, full & free)
        yield tidied(lives, least, bridge) & free
        for chosen in self._additions(treated(lives, states, least, year), year):
            yield tidied(lives, least | chosen, bridge) & free & chosen.any(axis=0)
        yield lives.only(actions.REPLACEMENT, free & (needy | (states.shut & named.any(axis=0))))
        yield lives.only(actions.REMOVAL, free & states.shut)

    def _mended(self, states: States, chosen: BoolArray, year: int) -> BoolArray:
        """With each part restored that is by then more likely poor than not. New girders may
        serve the deck too, so they come first."""
        lives, scale, chosen = self._lives, self._case.scale, chosen.copy()
        for name in sorted(states.parts, key=lambda name: name != SUPERSTRUCTURE):
            life = lives.parts[name]
            grade = life.decay.median[states.parts[name].place(life)]
            poor = (grade >= scale.poor_index) & (grade != life.decay.absent)
            for number, row in enumerate(self._case.treatments):
                if name in row.parts and row.restores in scale.grades[: scale.poor_index]:
                    too_late = (grade > row.grades(scale)[1]) & (name == row.parts[0])
                    chosen[number] &= ~(poor & too_late)
                    poor &= ~chosen[number]
            rows = np.flatnonzero(poor)
            chosen[self._values.parts[name].mending[states.bridge[rows], grade[rows]], rows] = True
        return chosen

    def _additions(self, states: States, year: int) -> Iterator[BoolArray]:
        gains, returns = np.zeros((2, len(self._case.treatments), len(states)), np.float32)
        for number, row in enumerate(self._case.treatments):
            if not row.ends_bridge:
                gains[number] = self._gain(states, number, row, year)
                rows = np.flatnonzero(gains[number] > 0)
                alone = self._lives.only(row.name, np.ones(len(rows), bool))
                outlay = self._values.outlay(alone, states.bridge[rows]).clip(min=0.01)
                returns[number, rows] = gains[number, rows] / outlay
        returns[returns < _HOPEFUL_RETURN] = 0
        chosen, step = np.zeros(returns.shape, bool), 0
        while len(rows := np.flatnonzero(returns.any(axis=0))):
            next_best = returns[:, rows].argmax(axis=0)
            displaced = self._displaces[next_best].T
            chosen[:, rows] &= ~displaced
            chosen[next_best, rows] = True
            returns[:, rows] *= ~displaced | (gains[:, rows] > gains[next_best, rows])
            returns[next_best, rows] = 0
            if (step := step + 1) <= _STEPS or not returns.any():
                yield chosen

    def _gain(self, states: States, number: int, row: Treatment, year: int) -> FloatArray:
        """Against leaving it for a round. It is 0 where nothing found makes the work an option."""
        lives, scale, bridge = self._lives, self._case.scale, states.bridge
        gain, fits = np.zeros(len(states)), np.zeros(len(states), bool)
        for name, risk in lives.steady.items():
            if row.name in risk.answers:
                less = (states.steady[name] - risk.after[row.name][bridge]).clip(min=0)
                gain += self._values.annuity * less * risk.answers[row.name][bridge]
        if row.parts and (own := row.parts[0]) in states.parts:
            life, part = lives.parts[own], states.parts[own]
            place, (best, worst) = part.place(life), row.grades(scale)
            grade = life.decay.median[place]
            fits = life.treatable[bridge, number] & (grade >= best) & (grade <= worst)
            fits &= (part.slowed_until <= year) | (not row.slows_years)
            if row.restores:
                better = life.decay.chances[place[fits], : scale.grades.index(row.restores)]
                fits[fits] = better.sum(axis=1) < 1 - _SURE
            gain *= (grade <= worst) | (grade == life.decay.absent)
        rows = np.flatnonzero(fits | (gain > 0))
        for name in states.parts.keys() & row.parts:
            life, before = lives.parts[name], taken(states.parts[name], rows)
            after = before.treated(life, row, scale, year, np.ones(len(rows), bool))
            for sign, part in ((1, before), (-1, after)):
                soon = life.site_pace[bridge[rows]] * 2 * ROUND_YEARS
                soon *= 1 - part.slowed_by * (part.slowed_until > year)
                poor = life.decay.poor[life.decay.place(part.origin, part.wear + soon)]
                cost = self._values.of_part(name, part, bridge[rows], year, waiting=True)
                gain[rows] += sign * (cost + poor * self._poor_worth[bridge[rows]])
        return gain


def tidied(lives: Lives, chosen: BoolArray, bridge: IntArray) -> BoolArray:
    """Without overlaps, and as a replacement if it comes near the cost of one."""
    some = np.flatnonzero(chosen.any(axis=0))
    rows, chosen = lives.rows[bridge[some]], chosen.copy()
    lean = without_overlaps(lives.case, chosen[:, some], rows)
    chosen[:, some] = replaced_if_dear(lives.case, lean, rows)
    return chosen


def _displaces(one: Treatment, other: Treatment) -> bool:
    """Two ways to care for one part are not taken together."""
    same_part = bool(other.parts) and set(other.parts) <= set(one.parts)
    return same_part and all(map(one.ends, items(other.removes)))
