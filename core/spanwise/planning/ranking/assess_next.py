"""Which bridges' ranks an assessment could change most.

What is not assessed is uncertain about its assumed or screened value. Each possible finding is
scored, and placed in the list while every other bridge stands still.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.polynomial.hermite_e import hermegauss
from scipy.special import ndtr

from spanwise.arrays import FloatArray, IntArray
from spanwise.notes import translatable
from spanwise.planning.appraisal import Appraisal, beyond_new
from spanwise.planning.case import Case
from spanwise.planning.ranking.scores import Merits
from spanwise.planning.ranking.tiers import RANKED
from spanwise.planning.risks.earthquake import Earthquake
from spanwise.planning.risks.failure import Failure, either
from spanwise.planning.risks.risk import Risk, collapse
from spanwise.planning.stakes import Harm
from spanwise.planning.treatments import DECK

STRUCTURAL, SEISMIC = translatable("structural"), translatable("seismic")
_FINDINGS = 7  # points of the quadrature over what might be found
_PLAUSIBLE = 2.0  # standard deviations each way, for the range of ranks
_WORN_OUT_YEARS = 100


def candidates(scores: Merits, order: IntArray, year_built: FloatArray) -> pd.DataFrame:
    """For bridges of the ranked tier: the assessment that could move each most, largest first.

    `order` has the listed bridges' places in `scores`, and `year_built` is in that order.
    `expected_shift` is the mean of |ln(new rank / rank)|, so that 40th to 4th counts as much as
    4,000th to 400th.
    """
    listed = np.flatnonzero(scores.of_tier(RANKED)[order])
    rows, rank = order[listed], (listed + 1).astype(float)
    case, score, ahead = scores.case.take(rows), scores.score[rows], int(listed[:1].sum())
    failure, shaking = Failure(case), Earthquake(case)
    appraisal = Appraisal(case, risks=[failure, shaking])
    settings, period, unheld = case.settings, appraisal.period, scores.unheld[rows]
    if_new = {risk: appraisal.if_new(risk) for risk in appraisal.risks}

    def place(risk: Risk, harm: Harm) -> FloatArray:
        extra = beyond_new(case.stakes.priced(harm), if_new[risk]) - appraisal.avoidable[risk]
        new = (score * (1 + extra / case.stakes.replacement / unheld.clip(min=1e-300))).round(12)
        # Going down, a bridge has itself among those that it passes.
        moved = ahead + (new > score) + np.searchsorted(-score.round(10), -new)
        return np.where(np.abs(new - score) < 1e-9, rank, moved)

    spread = settings.beta_doubt * (1 + _wear(case, year_built[listed])) / 2
    floor, beta = settings.beta_floor, settings.assumed_beta
    unsafe = ndtr((floor - beta) / spread)

    def structural(z: float) -> FloatArray:
        found = ndtr(-np.maximum(beta - z * spread, floor))
        return place(failure, collapse(case, period.once(either(found, failure.excess))))

    def seismic(z: float) -> FloatArray:
        found = (shaking.chance * settings.seismic_doubt**z).clip(max=1)
        return place(shaking, shaking.harm_of(found, period))

    # A β below the floor lifts a bridge above the whole ranked tier, whatever its score.
    by_beta = _moves(structural, rank).assign(study=STRUCTURAL, chance_of_safety=unsafe)
    by_beta["expected_shift"] *= 1 - unsafe
    by_beta["expected_shift"] += unsafe * np.log(rank / (ahead + 1))
    by_beta["rank_if_weak"] = by_beta["rank_if_weak"].mask(unsafe > ndtr(-_PLAUSIBLE), ahead + 1)
    by_beta["expected_shift"] *= ~failure.known
    by_shaking = _moves(seismic, rank).assign(study=SEISMIC, chance_of_safety=np.nan)
    by_shaking["expected_shift"] *= ~shaking.known
    best = by_beta.where(by_beta["expected_shift"] >= by_shaking["expected_shift"], by_shaking)
    best = best.set_axis(case.bridges.ids).assign(rank=listed + 1)
    return best[best["expected_shift"] > 0].sort_values(
        ["expected_shift", "rank"], ascending=[False, True]
    )


def _moves(place: Callable[[float], FloatArray], rank: FloatArray) -> pd.DataFrame:
    """`place` gives the ranks for a finding that many standard deviations worse than assumed."""
    nodes, weights = hermegauss(_FINDINGS)
    shifts = [np.abs(np.log(place(z) / rank)) for z in nodes]
    return pd.DataFrame(
        {
            "rank_if_weak": place(_PLAUSIBLE).astype(int),
            "rank_if_strong": place(-_PLAUSIBLE).astype(int),
            "expected_shift": np.average(shifts, axis=0, weights=weights),
        }
    )


def _wear(case: Case, year_built: FloatArray) -> FloatArray:
    """From 0 for a new bridge to 1 for a poor or very old one. With neither known, it is 1."""
    structure = np.full(len(case), np.nan)
    for name, part in case.parts.items():
        structure = structure if name == DECK else np.fmax(structure, part.grade)
    grade = np.where(np.isnan(structure), case.lowest, structure) / case.scale.poor_index
    age = (case.as_of - year_built) / _WORN_OUT_YEARS
    return np.nan_to_num(np.fmax(grade, age), nan=1).clip(0, 1)
