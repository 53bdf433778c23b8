"""What is expected of bridges after the work that is planned on them, and in the years that follow.

Years count from the middle of the first, and work takes effect at the start of its own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any, TypeVar

import numpy as np

from spanwise.arrays import BoolArray, FloatArray, IntArray
from spanwise.planning import actions
from spanwise.planning.lifecycle.lives import Lives, PartLife, reopens
from spanwise.planning.projects import used_in
from spanwise.planning.subsets import taken
from spanwise.planning.treatments import Treatment
from spanwise.scales import Scale

_Rows = TypeVar("_Rows")


@dataclass(frozen=True)
class PartState:
    origin: IntArray
    wear: FloatArray
    age: FloatArray  # in the year 0, so under 0 for a part that is renewed later
    restored: BoolArray
    slowed_until: FloatArray
    slowed_by: FloatArray

    def place(self, life: PartLife) -> IntArray:
        return life.decay.place(self.origin, self.wear)

    def treated(
        self, life: PartLife, row: Treatment, scale: Scale, year: int, among: BoolArray
    ) -> "PartState":
        """Work restores no part that is more likely than not to be in a better grade already."""
        new: dict[str, Any] = dict(vars(self))

        def put(where: BoolArray, **values: float) -> None:
            for name, value in values.items():
                new[name] = np.where(where, new[name].dtype.type(value), new[name])

        among = among & (self.origin != life.decay.absent)
        if row.restores:
            grade = scale.grades.index(row.restores)
            lifted = among & (life.decay.median[self.place(life)] >= grade)
            put(lifted, origin=grade, wear=0, restored=True, slowed_until=year)
            put(lifted & (grade == 0), age=-year)
        if row.slows_years:
            put(among, slowed_until=year + row.slows_years, slowed_by=row.effect)
        return PartState(**new)


@dataclass(frozen=True)
class States:
    """A bridge may be here many times, once for each schedule that is tried on it."""

    bridge: IntArray
    parts: Mapping[str, PartState]
    steady: Mapping[str, FloatArray]
    shut: BoolArray  # closed or removed
    gone: BoolArray
    untouched: BoolArray

    def __len__(self) -> int:
        return len(self.bridge)

    def take(self, rows: IntArray) -> "States":
        return taken(self, rows)


@dataclass(frozen=True)
class Passage:
    loss: FloatArray  # [state, year], not discounted
    poor: FloatArray  # [state, year]: the chance that any part is poor as the year ends
    end: States


def today(lives: Lives) -> States:
    none = np.zeros(len(lives), bool)
    parts = {
        name: PartState(p.origin, p.wear, p.age, none, p.preserved_until, none.astype(np.float32))
        for name, p in lives.parts.items()
    }
    steady = {name: risk.loss for name, risk in lives.steady.items()}
    return States(np.arange(len(lives)), parts, steady, lives.closed, none, ~none)


def treated(lives: Lives, states: States, chosen: BoolArray, year: int) -> States:
    """`chosen` is [treatment, state]."""
    parts, steady, shut, gone = dict(states.parts), dict(states.steady), states.shut, states.gone
    used = sorted(used_in(lives.case, chosen), key=lambda pair: bool(pair[0].slows_years))
    for row, among in used:
        if row.name == actions.REMOVAL:
            shut, gone = shut | among, gone | among
            continue
        shut = shut & ~(among & reopens(row))
        for name in parts.keys() & row.parts:
            parts[name] = parts[name].treated(lives.parts[name], row, lives.case.scale, year, among)
        for name, risk in lives.steady.items():
            if row.name in risk.after:
                less = np.minimum(steady[name], risk.after[row.name][states.bridge])
                steady[name] = np.where(among, less, steady[name])
    return States(states.bridge, parts, steady, shut, gone, states.untouched & ~chosen.any(axis=0))


def passed(lives: Lives, states: States, start: int, end: int) -> Passage:
    """With no more work. A year's loss is the mean of its two ends, and what befalls between."""
    bridge, years = states.bridge, np.arange(start, end)
    loss = np.zeros((len(states), len(years)), np.float32)
    sound, parts = np.ones_like(loss), {}
    for name, part in states.parts.items():
        life, wear = lives.parts[name], part.wear.copy()
        rows: Any = np.flatnonzero(part.origin != life.decay.absent)
        rows = slice(None) if len(rows) == len(states) else rows
        worn = _worn(life, taken(part, rows), bridge[rows], years)
        places, own = life.decay.place(part.origin[rows, None], worn), np.float32(0)
        for table, once, rate in zip(
            life.tables, life.once, life.losses[bridge[rows]].T, strict=True
        ):
            if rate.any():
                at = table[places]
                spent = at[:, 1:] - at[:, :-1] if once else at[:, 1:] + at[:, :-1]
                own = own + spent * (rate if once else rate / 2)[:, None]
        loss[rows] += own
        sound[rows] *= 1 - life.decay.poor[places[:, 1:]]
        wear[rows] = worn[:, -1]
        parts[name] = replace(part, wear=wear)
    loss += sum(states.steady.values(), np.zeros(len(states), np.float32))[:, None]
    loss[states.shut] = idle_loss(lives, states)[states.shut, None]
    sound[states.gone] = 1
    return Passage(loss, 1 - sound, replace(states, parts=parts))


def poor_chance(lives: Lives, states: States) -> FloatArray:
    """That any part is poor."""
    each = [life.decay.poor[states.parts[name].place(life)] for name, life in lives.parts.items()]
    return 1 - np.prod(1 - np.array(each), axis=0)


def good_chance(lives: Lives, states: States) -> FloatArray:
    """That every part is good. A bridge that is removed is neither good nor poor."""
    good = 1.0 * ~states.gone
    for name, life in lives.parts.items():
        good *= life.decay.good[states.parts[name].place(life)]
    return good


def idle_loss(lives: Lives, states: States) -> FloatArray:
    return np.where(states.gone, lives.gone_loss[states.bridge], lives.shut_loss[states.bridge])


def stacked(pieces: Sequence[_Rows]) -> _Rows:
    """The rows of all, one after another."""
    first: Any = pieces[0]
    rest: Any = pieces
    if is_dataclass(first):
        cells = {f.name: stacked([getattr(piece, f.name) for piece in rest]) for f in fields(first)}
        return type(pieces[0])(**cells)
    together: Any = (
        {key: stacked([piece[key] for piece in rest]) for key in first}
        if isinstance(first, Mapping)
        else np.concatenate(rest)
    )
    return together


def _worn(life: PartLife, part: PartState, bridge: IntArray, years: IntArray) -> FloatArray:
    """[state, the start of each year and the end of the last]."""
    time = years.astype(np.float32)
    pace = np.where(part.restored, life.site_pace[bridge], life.own_pace[bridge])
    steps = pace[:, None] * life.decay.ageing(part.age[:, None] + time)
    if foreseen := int((years < life.forecast.shape[1]).sum()):
        forecast = life.forecast[bridge, years[0] : years[0] + foreseen]
        np.copyto(steps[:, :foreseen], forecast, where=~part.restored[:, None])
    if part.slowed_by.any():
        steps *= 1 - part.slowed_by[:, None] * (part.slowed_until[:, None] - time).clip(0, 1)
    return np.cumsum(np.concatenate([part.wear[:, None], steps], axis=1), axis=1)
