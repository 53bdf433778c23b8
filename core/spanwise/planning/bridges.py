"""What planning is told of the bridges: an array for each fact, with NaN where it is not known."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from spanwise.arrays import BoolArray, FloatArray, IntArray
from spanwise.planning.actions import JOINT
from spanwise.planning.subsets import placed


@dataclass(frozen=True)
class Use:
    """Who depends on each bridge."""

    traffic: FloatArray  # vehicles a day
    heavy_traffic: FloatArray
    detour_km: FloatArray
    width_m: FloatArray
    road_class: pd.Series  # a key of `stakes.ROAD_CLASSES`, or empty
    sole_route: BoolArray
    emergency_route: BoolArray
    railway_beneath: BoolArray
    road_beneath: BoolArray
    emergency_route_beneath: BoolArray


@dataclass(frozen=True)
class Findings:
    """What the last inspection found beside the grades, less what recorded work has since cured."""

    closed: BoolArray
    posted: BoolArray  # or should be
    shored: BoolArray  # and would be posted otherwise
    load_limit_t: FloatArray
    fracture_critical: BoolArray
    scour_code: pd.Series  # NBI item 113, or empty
    seismic_state: pd.Series  # a key of `risks.earthquake.STATES`, or empty


@dataclass(frozen=True)
class Studies:
    """Each bridge's latest assessments, less those that later work has overtaken."""

    beta: FloatArray  # of the governing limit state, as assessed
    beta_period_years: FloatArray
    limit_state: pd.Series
    annual_beta: FloatArray  # [bridge, year], of the weakest limit state in each year
    seismic_annual_pf: FloatArray
    seismic_capacity_ratio: FloatArray
    ratio_is_newer: BoolArray
    retrofit_effect: FloatArray  # of work recorded since the seismic probability was found
    screening_pf: FloatArray  # under the site's hazard curve, for its Hazus class
    modern_pf: FloatArray  # the same, for a modern design
    hazus_class: pd.Series


@dataclass(frozen=True)
class Standing:
    """What decides a bridge's tier and action, whatever its risks."""

    retired: BoolArray
    unconfirmed: BoolArray
    removal_planned: BoolArray
    pinned_action: pd.Series  # empty without a pin


@dataclass(frozen=True)
class Wear:
    """Of one kind of element, in m², m or pieces. All is 0 where it is not known, or was mended."""

    found_share: FloatArray  # in states 3 and 4, at the last inspection
    year: FloatArray  # of that inspection
    failed: FloatArray  # the quantity in those states today


@dataclass(frozen=True)
class Bridges:
    ids: pd.Index
    whole: BoolArray  # graded as a whole bridge, and not by its deck
    material: pd.Series  # one of `treatments.MATERIALS`, or empty
    area_m2: FloatArray
    area_assumed: BoolArray
    own_share: FloatArray  # under 1 for a border bridge
    estimates: Mapping[frozenset[str], FloatArray]  # by the treatments that they are for
    use: Use
    findings: Findings
    studies: Studies
    standing: Standing
    elements: Mapping[str, Wear] = field(default_factory=dict)  # by `Treatment.element`

    def __len__(self) -> int:
        return len(self.ids)


def with_estimate(
    estimates: Mapping[frozenset[str], FloatArray], action: str, costs: FloatArray
) -> dict[frozenset[str], FloatArray]:
    """`costs` outrank the earlier estimates for the same work, except where they are NaN."""
    work = frozenset(action.split(JOINT))
    return {**estimates, work: np.where(np.isnan(costs), estimates.get(work, np.nan), costs)}


def with_pins(bridges: Bridges, rows: IntArray, pins: pd.DataFrame) -> Bridges:
    """`pins` has the `action` and any agreed `cost` of the bridges at `rows`."""
    estimates = bridges.estimates
    for action in pins["action"][pins["cost"].notna()].unique():
        costs = np.full(len(bridges), np.nan)
        costs[rows] = pins["cost"].where(pins["action"] == action)
        estimates = with_estimate(estimates, action, costs)
    pinned = placed(bridges.standing.pinned_action, rows, pins["action"])
    standing = replace(bridges.standing, pinned_action=pinned)
    return replace(bridges, estimates=estimates, standing=standing)


def with_keys_of(bridges: Bridges, other: Bridges) -> Bridges:
    """With an empty entry for each estimate and each kind of element that only `other` has."""
    none, sound = (np.broadcast_to(value, len(bridges)) for value in (np.nan, 0.0))
    return replace(
        bridges,
        estimates={**dict.fromkeys(other.estimates, none), **bridges.estimates},
        elements={**dict.fromkeys(other.elements, Wear(sound, sound, sound)), **bridges.elements},
    )
