"""Each bridge's tier, score and project. None of these depends on which bridges are listed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from spanwise.arrays import BoolArray, FloatArray
from spanwise.planning import actions
from spanwise.planning.appraisal import Appraisal, beyond_new
from spanwise.planning.case import Case
from spanwise.planning.condition import classes_of
from spanwise.planning.needs import Needs
from spanwise.planning.outlook import Course
from spanwise.planning.phrases import first_true
from spanwise.planning.projects import Projects
from spanwise.planning.ranking.tiers import NO_DATA, RANKED, TIERS, UNCONFIRMED
from spanwise.planning.risks import RISKS
from spanwise.planning.risks.poor_parts import PoorPart
from spanwise.planning.treatments import PARTS, UPKEEP

_KNEE = 0.9  # of the lowest score of a poor bridge


@dataclass(eq=False)
class Merits:
    """What decides each bridge's place. Only `score` depends on other bridges."""

    case: Case
    tier: np.ndarray  # its position in TIERS
    unheld: FloatArray  # the score, before `held`
    idle: BoolArray  # ranked, with no work indicated
    poor: BoolArray  # ranked, and poor
    replacement: FloatArray

    @cached_property
    def score(self) -> FloatArray:
        return held(self.unheld, self.idle, self.poor).round(12)

    @cached_property
    def scored(self) -> BoolArray:
        return self.tier < TIERS.index(NO_DATA)

    def of_tier(self, tier: str) -> BoolArray:
        return self.tier == TIERS.index(tier)

    def with_scores(self, table: pd.DataFrame) -> pd.DataFrame:
        """`table` is from `Scores.unheld_table`."""
        factor = np.divide(self.score, self.unheld, out=np.ones(len(table)), where=self.unheld > 0)
        parts = {name: table[name] * factor for name in (f"score_{k.column}" for k in RISKS)}
        score = np.where(self.scored, self.score, np.nan)
        return table.assign(score=score, held=factor < 1 - 1e-6, **parts)


class Scores(Merits):
    """The score is the loss that a new bridge would avoid, over its cost."""

    def __init__(self, case: Case) -> None:
        self.case, self.appraisal = case, Appraisal(case)
        self.needs, standing = Needs(self.appraisal), case.bridges.standing
        pinned = (standing.pinned_action != "").to_numpy()
        known = np.any([risk.known for risk in self.appraisal.risks], axis=0)
        unconfirmed = standing.unconfirmed & ~pinned & known
        places = {5: standing.retired, 3: unconfirmed, 0: self.needs.unsafe, 1: pinned, 2: known}
        self.tier = np.select([*places.values()], [*places], TIERS.index(NO_DATA)).astype(np.int8)
        self.poor = self.of_tier(RANKED) & (case.lowest >= case.scale.poor_index)
        # New joints or paint do not lift a bridge above the poor ones either.
        major = [row.element not in UPKEEP for row in case.treatments]
        chosen = self.needs.action.chosen
        self.idle = (
            self.of_tier(RANKED) & ~chosen[major].any(axis=0) & ~(self.poor & chosen.any(axis=0))
        )
        self.unheld, self.replacement = self.appraisal.score, case.stakes.replacement

    @property
    def merits(self) -> Merits:
        """Without the working."""
        return Merits(self.case, self.tier, self.unheld, self.idle, self.poor, self.replacement)

    def under(self, courses: Mapping[str, Course]) -> FloatArray:
        """The unheld score, had the parts been forecast so, as a multiple of what it is."""
        appraisal, stakes = self.appraisal, self.case.stakes
        change = np.zeros(len(self.case))
        for risk, if_new in self._new_parts.items():
            loss = stakes.priced(risk.harm_of(courses[risk.part], appraisal.period))
            change += beyond_new(loss, if_new) - appraisal.avoidable[risk]
        loss = self.unheld * self.replacement
        return 1 + np.divide(change, loss, out=np.zeros(len(loss)), where=loss > 0)

    @cached_property
    def _new_parts(self) -> dict[PoorPart, FloatArray]:
        risks = self.appraisal.risks
        return {r: self.appraisal.if_new(r) for r in risks if isinstance(r, PoorPart)}

    def table(self) -> pd.DataFrame:
        """The columns of the ranking that planning gives, by id."""
        return self.with_scores(self.unheld_table())

    def unheld_table(self) -> pd.DataFrame:
        """The same, as each bridge would have them alone."""
        case, appraisal = self.case, self.appraisal
        figures = {"score": self.unheld, "replacement_cost": case.stakes.replacement}
        for kind in RISKS:
            own = [risk for risk in appraisal.risks if isinstance(risk, kind)]
            avoidable = sum((appraisal.avoidable[risk] for risk in own), np.zeros(len(case)))
            figures[f"loss_{kind.column}"] = sum((appraisal.losses[r] for r in own), 0 * avoidable)
            figures[f"score_{kind.column}"] = avoidable / case.stakes.replacement
        left = [appraisal.losses[risk] - appraisal.avoidable[risk] for risk in appraisal.risks]
        figures["loss_if_new"] = np.sum(left, axis=0)
        table = pd.DataFrame(figures | self._action() | self._best_action(), copy=False)
        table = table.where(pd.Series(self.scored), axis=0)
        facts = {name: cells for risk in appraisal.risks for name, cells in risk.columns().items()}
        table = table.assign(
            tier=pd.array(TIERS, dtype="str").take(self.tier.astype(int)),
            poor_after=self.needs.leaves_poor(self._work) & self.scored,
            held=False,
            **self._lowest_part(),
            **facts,
        )
        return table.set_axis(case.bridges.ids)

    @cached_property
    def _work(self) -> Projects:
        action = self.needs.action
        return replace(action, chosen=action.chosen & ~self.of_tier(UNCONFIRMED))

    def _action(self) -> dict[str, object]:
        work, needed = self._work, self.needs.own.names
        cost = np.where(work.any, work.cost, np.nan)
        names = work.names.mask(~work.any, actions.NO_WORK)
        return {
            "action": names.mask(self.of_tier(UNCONFIRMED), actions.CONFIRM),
            "cost": cost,
            "action_return": work.benefit(self.appraisal) / cost,
            "needed_action": needed,
        }

    def _best_action(self) -> dict[str, object]:
        """The option with the highest return, which may be less than the bridge needs."""
        best, ratio = self.needs.own, np.full(len(self.case), -1.0)
        for option in (self.needs.own, *self.needs.alternatives()):
            own = np.where(option.any, option.benefit(self.appraisal), -1) / option.cost.clip(
                min=1e-9
            )
            best, ratio = option.where(own > ratio, best), np.maximum(own, ratio)
        return {
            "best_action": best.names,
            "best_action_cost": best.cost,
            "loss_avoided": ratio * best.cost,
        }

    def _lowest_part(self) -> dict[str, object]:
        """Of parts in the same grade, the one that carries more is named."""
        case = self.case
        parts = [name for name in (*PARTS[1:], PARTS[0]) if name in case.parts]
        holds = {name: case.parts[name].grade == case.lowest for name in parts}
        holds = {"bridge": holds[PARTS[0]] & case.bridges.whole} | holds
        return {
            "lowest_grade": case.lowest,
            "lowest_part": first_true(holds, ""),
            "condition": first_true(classes_of(case), ""),
            "p_poor_bridge": np.where(case.forecast, case.poor(case.horizon), np.nan),
        }


def held(score: FloatArray, idle: BoolArray, poor: BoolArray) -> FloatArray:
    """A bridge that needs no work never stands above a poor one, whatever its traffic.

    Its score is bent to stay under the lowest of theirs, and keeps its order among its like.
    """
    return held_below(score, idle, score[poor].min(initial=np.inf))


def held_below(score: FloatArray, idle: BoolArray, ceiling: float) -> FloatArray:
    score, knee = score.copy(), _KNEE * ceiling
    high = idle & (score > knee)
    if high.any():
        score[high] = ceiling - (ceiling - knee) * knee / score[high]
    return score
