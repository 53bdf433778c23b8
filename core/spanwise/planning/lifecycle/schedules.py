"""Each bridge's schedules of projects over a plan's years, valued over its whole life.

A first project may come in any year, and further ones at whole intervals after it. Whatever is
left waits one round after the plan, and then has the best of care. A schedule is its last project
and the schedule that it extends, so that together they form a tree.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from spanwise.arrays import BoolArray, FloatArray, IntArray
from spanwise.planning.lifecycle.lives import Lives, Work
from spanwise.planning.lifecycle.menus import Menus
from spanwise.planning.lifecycle.states import States, passed, poor_chance, stacked, today, treated
from spanwise.planning.lifecycle.values import ROUND_YEARS, Values
from spanwise.planning.projects import Projects, closure_cost, project_cost, project_names
from spanwise.planning.subsets import taken

NONE = -1
_INTERVAL_YEARS = (5, 10)  # the shortest preservation's years, held within these
_PRICES, _KEPT_AT_EACH = (1.0, 2.0, 5.0), 3
_STATES_TOGETHER = 300_000  # bridges × years
_TOKEN = 0.01  # of its benefit: the worth of required work that does not pay
_EARLIER_YEARS = 0.25  # the weight of condition in all earlier years, against 1 for the last


@dataclass(frozen=True)
class Aim:
    """What the goal would pay beyond the loss avoided, by bridge."""

    poor_worth: FloatArray  # to keep it from being poor
    deadline_worth: FloatArray  # to have its first project in time
    deadline: FloatArray  # the last year that is
    not_before: FloatArray

    @classmethod
    def least_loss(cls, bridges: int) -> "Aim":
        return cls(*np.zeros((4, bridges)))


@dataclass(frozen=True)
class Steps:
    """A row for each schedule, with the figures of its last project. Rows are by bridge, and
    then by year. Benefits and worths are discounted to the first year."""

    bridge: IntArray
    parent: IntArray  # or NONE
    year: IntArray
    project: IntArray  # among `Schedules.names`
    cost: FloatArray  # at today's prices
    benefit: FloatArray  # the loss that it avoids, and the later work that it saves
    saving: FloatArray  # that less its cost; a token, for required work that does not pay
    worth: FloatArray  # that and what the goal adds
    usual: BoolArray  # what working worst first would do
    poor: FloatArray  # the chance that the bridge is poor when the work is done

    def __len__(self) -> int:
        return len(self.bridge)

    def lineage(self, rows: IntArray) -> Iterator[tuple[IntArray, IntArray]]:
        """These schedules' last projects, then those before, each with its place among `rows`."""
        place = np.arange(len(rows), dtype=np.int32)
        while len(rows):
            yield place, rows
            earlier = self.parent[rows] != NONE
            place, rows = place[earlier], self.parent[rows[earlier]]

    def projects_of(self, rows: IntArray) -> IntArray:
        return np.unique(np.concatenate([rows, *(own for _, own in self.lineage(rows))]))

    def summed(self, values: FloatArray, rows: IntArray) -> FloatArray:
        """Over each of these schedules' projects."""
        total = np.zeros(len(rows))
        for place, own in self.lineage(rows):
            total[place] += values[own]
        return total


@dataclass(frozen=True)
class Schedules:
    steps: Steps
    names: pd.Index
    untouched: FloatArray  # each bridge's whole-life cost, with no work in the plan's years
    treatments: BoolArray  # [treatment, project]

    def work(self, rows: IntArray) -> Work:
        steps = taken(self.steps, rows)
        return Work(steps.bridge, steps.year, self.treatments[:, steps.project].T, steps.cost)


def find_schedules(
    lives: Lives,
    years: int,
    aim: Aim,
    min_return: float,
    report: Callable[[float], None] = lambda share: None,
) -> Schedules:
    """A project is kept if it adds to a schedule's worth and returns `min_return`, or is owed.

    `report` is told the share of the work that is done.
    """
    names: dict[str, int] = {}
    found: list[Steps] = []
    untouched, size = [], max(_STATES_TOGETHER // years, 1)
    for first in range(0, len(lives), size):
        rows = np.arange(first, min(first + size, len(lives)))
        tree = _Tree(lives.take(rows), years, taken(aim, rows), min_return, names)
        for year in range(years):
            report((first + len(rows) * year / years) / len(lives))
            tree.grow(year)
        steps = stacked(tree.steps)
        order = np.argsort(steps.bridge, kind="stable")
        steps, place = taken(steps, order), np.argsort(order) + sum(map(len, found))
        parent = np.append(place, NONE)[steps.parent].astype(np.int32)
        found.append(replace(steps, bridge=steps.bridge + np.int32(first), parent=parent))
        untouched.append(tree.untouched)
    named = pd.Series(list(names), dtype="str")
    treatments = Projects.named(lives.case, named).chosen
    return Schedules(stacked(found), pd.Index(named), np.concatenate(untouched), treatments)


@dataclass(frozen=True)
class _Tips:
    """Schedules that may yet be extended, as they stand in the present year."""

    states: States
    number: IntArray
    year: IntArray  # of the last project
    to_come: FloatArray  # the whole-life cost from now on, discounted to the first year
    poorness: FloatArray  # the weighted chances of being poor from now on
    worth: FloatArray  # so far
    cost: FloatArray  # so far, discounted
    usual: BoolArray


class _Tree:
    def __init__(
        self, lives: Lives, years: int, aim: Aim, min_return: float, names: dict[str, int]
    ) -> None:
        self._lives, self._years, self._aim, self._min_return = lives, years, aim, min_return
        self._values, self._names = Values(lives), names
        self._menus = Menus(lives, self._values, aim.poor_worth)
        lasting = [row.slows_years for row in lives.case.treatments if row.slows_years]
        self._interval = int(np.clip(min(lasting, default=np.inf), *_INTERVAL_YEARS))
        self._weights = np.zeros(years + ROUND_YEARS)
        self._weights[:years], self._weights[years - 1] = _EARLIER_YEARS / years, 1
        self.steps: list[Steps] = []
        states, nothing = today(lives), np.zeros(len(lives))
        self.untouched, poorness = self._ahead(states, 0)
        none, usual = np.full(len(lives), NONE), np.ones(len(lives), bool)
        self._tips = _Tips(states, none, none, self.untouched, poorness, nothing, nothing, usual)

    def grow(self, year: int) -> None:
        tips, lives = self._tips, self._lives
        first = tips.number == NONE
        due = first | ((year - tips.year) % self._interval == 0)
        dropped = due & ~first & ~tips.usual & ~_promising(tips, due & ~first)
        due &= ~dropped & (year >= self._aim.not_before[tips.states.bridge])
        new = self._extended(taken(tips, np.flatnonzero(due)), year)
        goes_on = first | (year + (tips.year - year - 1) % self._interval + 1 < self._years)
        kept = [taken(tips, np.flatnonzero(goes_on & ~dropped))]
        tips = stacked(kept + [new] * (year + self._interval < self._years))
        passage = passed(lives, tips.states, year, year + 1)
        self._tips = replace(
            tips,
            states=passage.end,
            to_come=tips.to_come - passage.loss[:, 0] * lives.discount(year + 0.5),
            poorness=tips.poorness - passage.poor[:, 0] * self._weights[year],
        )

    def _extended(self, tips: _Tips, year: int) -> _Tips:
        lives, aim, discount = self._lives, self._aim, float(self._lives.discount(year))
        owner, chosen, usual = self._offered(tips.states, year)
        tips = taken(tips, owner)
        before, bridge = tips.states, tips.states.bridge
        states, rows = treated(lives, before, chosen, year), lives.rows[bridge]
        to_come, poorness = self._ahead(states, year)
        cost = project_cost(lives.case, chosen, rows).round(2).clip(min=0.01)
        benefit = tips.to_come - to_come - discount * closure_cost(lives.case, chosen, rows)
        ratio, poor = benefit / (discount * cost), poor_chance(lives, before)
        settled = before.untouched & lives.settled[bridge]
        required = settled | ((poor >= 0.5) & ~before.shut)
        # A closed bridge is cleared with spare money only if it would never be worth reopening.
        rest = np.flatnonzero((poor >= 0.5) & states.gone)
        best, gone = (self._values.remaining(own.take(rest), year) for own in (before, states))
        required[rest] |= cost[rest] + gone <= best + 0.01
        token = _TOKEN * discount * cost * ratio.clip(0.01, 1) ** 2
        saving = np.maximum(benefit - discount * cost, np.where(required, token, -np.inf))
        late = (year - aim.deadline[bridge]).clip(min=0)
        in_time = np.where(late > 0, 0.1 / (1 + late), 1) * before.untouched
        worth = saving + aim.deadline_worth[bridge] * in_time
        worth += aim.poor_worth[bridge] * (tips.poorness - poorness)
        kept = np.flatnonzero(settled | ((worth > 0) & (ratio >= self._min_return)))
        codes, names = pd.factorize(project_names(lives.case, chosen[:, kept]))
        known = np.array([self._names.setdefault(n, len(self._names)) for n in names], np.int16)
        usual &= tips.usual
        self.steps.append(
            Steps(
                bridge[kept].astype(np.int32),
                tips.number[kept].astype(np.int32),
                np.full(len(kept), year, np.int8),
                known[codes],
                cost[kept],
                benefit[kept].clip(min=0).astype(np.float32),
                saving[kept].astype(np.float32),
                worth[kept].astype(np.float32),
                usual[kept],
                poor[kept],
            )
        )
        so_far = tips.worth + worth, tips.cost + discount * cost
        new = _Tips(states, owner, np.full(len(owner), year), to_come, poorness, *so_far, usual)
        end = sum(map(len, self.steps))
        return replace(taken(new, kept), number=np.arange(end - len(kept), end))

    def _offered(self, states: States, year: int) -> tuple[IntArray, BoolArray, BoolArray]:
        """Each distinct project, whose it is, and whether it is the usual one."""
        owners, projects = [], []
        seen: list[np.ndarray] = []
        for chosen in self._menus.offers(states, year):
            new, packed = chosen.any(axis=0), np.packbits(chosen, axis=0)
            for earlier in seen:
                new &= (packed != earlier).any(axis=0)
            seen.append(packed)
            owners.append(np.flatnonzero(new))
            projects.append(chosen[:, new])
        owner = np.concatenate(owners)
        return owner, np.hstack(projects), np.arange(len(owner)) < len(owners[0])

    def _ahead(self, states: States, year: int) -> tuple[FloatArray, FloatArray]:
        lives, end = self._lives, self._years + ROUND_YEARS
        passage = passed(lives, states, year, end)
        cost = passage.loss @ lives.discount(np.arange(year, end) + 0.5)
        cost += lives.discount(end) * self._values.remaining(passage.end, end)
        return cost, passage.poor @ self._weights[year:]


def _promising(tips: _Tips, among: BoolArray) -> BoolArray:
    """Of each bridge's schedules, the few that are best at each of several prices of money."""
    rows, kept = np.flatnonzero(among), np.zeros(len(among), bool)
    for price in _PRICES:
        merit = pd.Series(tips.worth[rows] - (price - 1) * tips.cost[rows])
        places = merit.groupby(tips.states.bridge[rows]).rank(method="first", ascending=False)
        kept[rows[places <= _KEPT_AT_EACH]] = True
    return kept
