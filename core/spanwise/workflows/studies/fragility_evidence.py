"""What a pier's study is compared with: the paper's sampler, the nominal pier, earlier studies."""

import json
from typing import Any

import numpy as np
import pandas as pd

from spanwise.seismic.hazard.curves import Hazard
from spanwise.seismic.pier.fragility import choose_sampler, simulate
from spanwise.seismic.pier.portal import Capacity, capacity
from spanwise.workflows.snapshot import Snapshot
from spanwise.workflows.studies.fragility_study import FragilityStudy

_MOST_SAVED = 200


def saved_piers(snapshot: Snapshot) -> dict[str, tuple[dict[str, Any], Hazard]]:
    """By bridge, the pier and the hazard curve of its latest study."""
    rows = snapshot.lists.assessments.dropna(subset=["inputs", "seismic_annual_pf"])
    found = {}
    for row in rows.sort_values("import_id").tail(_MOST_SAVED).itertuples():
        if (inputs := json.loads(row.inputs)).get("kind") == "fragility":
            found[row.bridge_id] = inputs["pier"], Hazard(**inputs["hazard"])
    return found


def paper_curve(study: FragilityStudy) -> tuple[pd.Series, int]:
    """The same curve by the paper's sampler, as far down as that reaches, and its calls."""
    rng = np.random.default_rng(study.inputs["seed"])
    found = simulate(study.pier.problem, choose_sampler(study.pier, "paper"), rng)
    curve = pd.Series({gal: found.pf(gal).pf for gal in study.curve["intensity_gal"]})
    return curve[curve > 0], found.calls


def nominal_capacity(study: FragilityStudy) -> Capacity | None:
    return capacity(study.pier.portal) if study.pier.portal else None
