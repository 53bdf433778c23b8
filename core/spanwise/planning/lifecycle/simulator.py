"""Draws each part's future, one fall of a grade at a time, and adds up what it costs.

It shares with the optimiser the paces and prices in `Lives`, and none of its tables or
expectations, so it can referee a programme. Only what is left after the last year is not drawn:
that is the whole-life value of the grades that were.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from scipy.sparse import csr_array

from spanwise.arrays import BoolArray, FloatArray, IntArray
from spanwise.planning import actions
from spanwise.planning.lifecycle.lives import Lives, PartLife, Work, reopens
from spanwise.planning.lifecycle.states import PartState, States
from spanwise.planning.lifecycle.values import ROUND_YEARS, Values
from spanwise.planning.projects import closure_cost, used_in


class _Part:
    """The last column of each table by grade is for bridges that lack the part."""

    def __init__(self, life: PartLife, bridge: IntArray, seed: Sequence[int]) -> None:
        self._life, self._bridge, self._seed = life, bridge, seed
        self._rates = np.r_[life.decay.rates, 0, 0].astype(np.float32)
        weights = np.pad(life.weights, ((0, 0), (0, 1)))
        self._yearly, self._once = (
            (life.losses * kinds) @ weights for kinds in (~life.once, life.once)
        )
        self.grade, self.age = life.origin[bridge].copy(), life.age[bridge].copy()
        self.restored = np.zeros(len(bridge), bool)
        self.slowed_until = life.preserved_until[bridge].copy()
        self.slowed_by = np.zeros(len(bridge), np.float32)
        self.present = life.present[bridge]
        self._row_starts = bridge * self._yearly.shape[1]
        self._own_pace, self._site_pace = life.own_pace[bridge], life.site_pace[bridge]
        self._fall(life.wear[bridge], 0)

    def live(self, year: int) -> FloatArray:
        """That year's loss."""
        life, bridge, before = self._life, self._bridge, self.grade.copy()
        ageing = life.decay.ageing(self.age + year)
        foreseen = year < life.forecast.shape[1]
        own = life.forecast[:, year].take(bridge) if foreseen else self._own_pace * ageing
        wear = np.where(self.restored, self._site_pace * ageing, own)
        slowed = np.flatnonzero(self.slowed_until > year)
        wear[slowed] *= 1 - self.slowed_by[slowed] * (self.slowed_until[slowed] - year).clip(max=1)
        fell, loss = self._fall(wear, year + 1), self._yearly.take(self._row_starts + before)
        old, new = (bridge[fell], before[fell]), (bridge[fell], self.grade[fell])
        loss[fell] += (
            (self._yearly[new] - self._yearly[old]) / 2 + self._once[new] - self._once[old]
        )
        return loss

    def _fall(self, wear: FloatArray, turn: int) -> IntArray:
        """Which fell. Every programme meets the same luck, so their differences are not noise."""
        rng = np.random.default_rng([*self._seed, turn])
        luck, rates = rng.standard_exponential(len(wear), np.float32), self._rates.take(self.grade)
        rows = fell = np.flatnonzero(luck < rates * wear)
        wear = wear[rows] - luck[rows] / rates[rows]
        while len(rows):
            self.grade[rows] += 1
            luck = rng.standard_exponential(len(self.grade), np.float32)[rows]
            rates = self._rates[self.grade[rows]]
            falls = luck < rates * wear
            rows, wear = rows[falls], wear[falls] - luck[falls] / rates[falls]
        return fell


class Fleet:
    """One future for each entry of `bridge`, in which a bridge may come many times."""

    def __init__(self, lives: Lives, bridge: IntArray, seed: int) -> None:
        self._lives, self.bridge = lives, bridge
        self.parts = {
            name: _Part(life, bridge, [seed, number])
            for number, (name, life) in enumerate(lives.parts.items())
        }
        self.steady = {name: risk.loss[bridge] for name, risk in lives.steady.items()}
        self.shut, self.gone = lives.closed[bridge].copy(), np.zeros(len(bridge), bool)
        self.untouched = np.ones(len(bridge), bool)

    @property
    def lowest(self) -> IntArray:
        """The worst grade of any part, or −1 where there is none."""
        above = reduce(np.maximum, ((p.grade + 1) * p.present for p in self.parts.values()))
        return above * ~self.gone - 1

    def treat(self, rows: IntArray, chosen: BoolArray, year: int) -> None:
        """`chosen` is [treatment, row]."""
        lives, self.untouched[rows] = self._lives, False
        used = [(row, rows[among]) for row, among in used_in(lives.case, chosen)]
        for row, own in sorted(used, key=lambda pair: bool(pair[0].slows_years)):
            if row.name == actions.REMOVAL:
                self.shut[own] = self.gone[own] = True
                continue
            self.shut[own] &= not reopens(row)
            for name, risk in lives.steady.items():
                if row.name in risk.after:
                    left = risk.after[row.name][self.bridge[own]]
                    self.steady[name][own] = np.minimum(self.steady[name][own], left)
            for part in (self.parts[name] for name in row.parts if name in self.parts):
                has = own[part.present[own]]
                if row.restores:
                    grade = lives.case.scale.grades.index(row.restores)
                    lifted = has[part.grade[has] >= grade]
                    part.grade[lifted], part.restored[lifted] = grade, True
                    part.slowed_until[lifted] = year
                    part.age[lifted] = part.age[lifted] if grade else -year
                if row.slows_years:
                    part.slowed_until[has], part.slowed_by[has] = year + row.slows_years, row.effect

    def live(self, year: int) -> FloatArray:
        """That year's loss."""
        lives, bridge = self._lives, self.bridge
        loss = sum([*(part.live(year) for part in self.parts.values()), *self.steady.values()])
        idle = np.where(self.gone, lives.gone_loss[bridge], lives.shut_loss[bridge])
        return np.where(self.shut, idle, loss)

    def states(self) -> States:
        """With each grade known."""
        known = np.zeros(len(self.bridge), np.float32)
        parts = {
            name: PartState(p.grade, known, p.age, p.restored, p.slowed_until, p.slowed_by)
            for name, p in self.parts.items()
        }
        return States(self.bridge, parts, self.steady, self.shut, self.gone, self.untouched)


@dataclass(frozen=True)
class Replay:
    loss: FloatArray  # [year, future], not discounted
    poor: BoolArray  # [year, future], as the year ends
    whole_life: FloatArray  # [future]: the work, its closures, the losses and what is left


def replay(
    lives: Lives, values: Values, bridge: IntArray, work: Work, years: int, seed: int
) -> Replay:
    """A programme as it stands, whatever each future brings."""
    fleet, futures = Fleet(lives, bridge, seed), np.arange(len(bridge))
    of_bridge = csr_array(
        (np.ones(len(bridge), bool), (bridge, futures)), (len(lives), len(bridge))
    )
    outlay = work.cost + closure_cost(lives.case, work.chosen.T, lives.rows[work.bridge])
    total, losses, poor = np.zeros(len(bridge)), [], []
    for year in range(years + ROUND_YEARS):
        due = np.flatnonzero(work.year == year)
        which, rows = of_bridge[work.bridge[due]].nonzero()
        fleet.treat(rows, work.chosen[due[which]].T, year)
        total[rows] += lives.discount(year) * outlay[due[which]]
        losses.append(fleet.live(year))
        poor.append(fleet.lowest >= lives.case.scale.poor_index)
        total += lives.discount(year + 0.5) * losses[-1]
    end = years + ROUND_YEARS
    total += lives.discount(end) * values.remaining(fleet.states(), end)
    return Replay(np.array(losses[:years]), np.array(poor[:years]), total)
