"""The ranking's risks, restated by the year and the grade, so that they can run for a whole life.

Over the ranking's horizon a sound part follows the ranking's own forecast. Beyond it, and after a
renewal, the part wears at the lasting pace of its site and age.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from spanwise.arrays import BoolArray, FloatArray, IntArray
from spanwise.planning import actions
from spanwise.planning.case import Case
from spanwise.planning.lifecycle.decay import Decay
from spanwise.planning.needs import suits, treats
from spanwise.planning.outlook import Period
from spanwise.planning.ranking.scores import Scores
from spanwise.planning.risks.restriction import Restriction
from spanwise.planning.risks.risk import GradeHarm, Risk
from spanwise.planning.subsets import taken
from spanwise.planning.treatments import Treatment

_SHARED = {"shared": True}
_FASTEST = 3.0  # times the typical pace, that a forecast is carried on at


@dataclass(frozen=True)
class PartLife:
    decay: Decay = field(metadata=_SHARED)
    weights: FloatArray = field(metadata=_SHARED)  # [kind of loss, grade]
    tables: FloatArray = field(metadata=_SHARED)  # the same, by place in `decay`
    once: BoolArray = field(metadata=_SHARED)  # [kind of loss]
    losses: FloatArray  # [bridge, kind of loss], in money
    origin: IntArray
    wear: FloatArray  # today
    forecast: FloatArray  # [bridge, year]: the wear that each year of the horizon adds
    own_pace: FloatArray  # after the horizon, until it is restored
    site_pace: FloatArray
    age: FloatArray
    preserved_until: FloatArray  # by recorded work, which the forecast allows for already
    treatable: BoolArray  # [bridge, treatment]

    @property
    def present(self) -> BoolArray:
        return self.origin != self.decay.absent


@dataclass(frozen=True)
class SteadyRisk:
    """A yearly loss that only work changes."""

    loss: FloatArray
    after: Mapping[str, FloatArray]  # each treatment that bears on it
    answers: Mapping[str, BoolArray]  # where a finding makes that treatment an option


@dataclass(frozen=True)
class Lives:
    """A closed bridge has no loss but `shut_loss`, until work reopens or removes it."""

    case: Case = field(metadata=_SHARED)
    rows: IntArray  # of each bridge in `case`
    parts: Mapping[str, PartLife]
    steady: Mapping[str, SteadyRisk]
    closed: BoolArray
    shut_loss: FloatArray
    gone_loss: FloatArray  # yearly, to those who used a bridge that is removed
    action: BoolArray  # [bridge, treatment]: the project that the ranking names
    least: BoolArray  # the same, of what is required and no more
    owed: BoolArray  # its action is done sooner or later, whether or not it pays
    settled: BoolArray  # and its first project can be no other

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, bridges: IntArray) -> "Lives":
        return taken(self, bridges)

    def discount(self, years: FloatArray | IntArray | float) -> FloatArray:
        return np.asarray((1.0 + self.case.settings.discount_rate) ** -np.asarray(years, float))

    def only(self, name: str, bridges: BoolArray) -> BoolArray:
        """A project of one treatment for these, as [treatment, bridge]."""
        return np.outer(np.array(self.case.treatments.names) == name, bridges)


@dataclass(frozen=True)
class Work:
    """A row for each project of a programme."""

    bridge: IntArray
    year: IntArray  # in which it is finished, from 0
    chosen: BoolArray  # [project, treatment]
    cost: FloatArray  # at today's prices

    def among(self, bridges: IntArray) -> "Work":
        """On these bridges, which are in order, and are numbered afresh."""
        own = taken(self, np.flatnonzero(np.isin(self.bridge, bridges)))
        return replace(own, bridge=np.searchsorted(bridges, own.bridge))


def reopens(treatment: Treatment) -> bool:
    return treatment.ends(Restriction.name) and treatment.name != actions.REMOVAL


def lives_of(scores: Scores, rows: IntArray) -> Lives:
    case, risks, needs = scores.case, scores.appraisal.risks, scores.needs
    standing, stakes, closed = case.bridges.standing, case.stakes, case.bridges.findings.closed
    harms = [harm for risk in risks for harm in risk.by_grade()]
    parts = {name: _part(case, name, [h for h in harms if h.part == name]) for name in case.parts}
    steady = {risk.key: _steady(case, risk) for risk in risks if risk.steady()}
    decided = standing.removal_planned | (standing.pinned_action != "").to_numpy()
    # A closed bridge that is left would never be mended or rebuilt, only cleared.
    a_year = Period(0, 1, 0.0, running=True)
    upkeep = sum(risk.harm(a_year).works for risk in risks)
    detours = steady[Restriction.column].loss
    whole = Lives(
        case,
        np.arange(len(case)),
        parts,
        steady,
        closed,
        detours + upkeep * stakes.cost(case.treatments[actions.REMOVAL]),
        np.where(closed, detours, 365 * stakes.lasting_closure_day * ~decided),
        needs.action.chosen.T,
        needs.least.chosen.T,
        owed=(needs.unsafe | decided) & needs.action.any,
        settled=(needs.unsafe & ~closed) | decided,
    )
    return whole.take(rows)


def _part(case: Case, name: str, harms: list[GradeHarm]) -> PartLife:
    outlook, poor = case.parts[name], case.scale.poor_index
    decay, site, age = Decay(outlook.lasting, case.scale), outlook.site_pace, outlook.age_years
    origin = np.where(outlook.present, np.nan_to_num(outlook.grade, nan=poor - 1), decay.absent)
    years = np.arange(case.horizon + 1, dtype=np.float32)
    steps = site[:, None] * decay.ageing(age[:, None] + years)
    since = (case.as_of - outlook.record["year"].fillna(case.as_of).to_numpy()).clip(min=0)
    wear = steps.cumsum(axis=1) + steps[:, :1] * (since[:, None] - 1).astype(np.float32)
    for grade in range(poor):
        own = np.flatnonzero(origin == grade)
        wear[own] = decay.wear_for(grade, outlook.course.poor[own, : case.horizon + 1])
    forecast = np.diff(np.maximum.accumulate(wear, axis=1), axis=1).astype(np.float32)
    own_pace = (forecast[:, -1] / decay.ageing(age + case.horizon)).clip(site, _FASTEST)
    weights = np.array([harm.weights for harm in harms], np.float32)
    repaired = outlook.record["repaired_year"].to_numpy(float) - case.as_of
    return PartLife(
        decay,
        weights,
        weights @ decay.chances.T,
        np.array([harm.once for harm in harms]),
        np.array([case.stakes.priced(harm.harm) for harm in harms], np.float32).T,
        origin.astype(np.int8),
        wear[:, 0].clip(min=0).astype(np.float32),
        forecast,
        own_pace.astype(np.float32),
        site.astype(np.float32),
        age.astype(np.float32),
        np.nan_to_num(repaired + case.settings.repair_years).astype(np.float32),
        np.array([treats(case, row, name) & outlook.present for row in case.treatments]).T,
    )


def _steady(case: Case, risk: Risk) -> SteadyRisk:
    def yearly(after: Treatment | None) -> FloatArray | None:
        harm = risk.steady(after)
        if harm is None:
            return None
        return (case.stakes.priced(harm) / case.period().annuity).astype(np.float32)

    loss = yearly(None)
    assert loss is not None
    after = {
        t.name: own
        for t in case.treatments
        if (own := yearly(t)) is not None and (own < loss).any()
    }
    answers = {name: risk.found & suits(case, case.treatments[name], risk) for name in after}
    return SteadyRisk(loss, after, {name: own for name, own in answers.items() if own.any()})
