"""The whole network as planning takes it, as of a year."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from spanwise.network.deck_surveys import rated_damage
from spanwise.network.descriptions import describe_bridges
from spanwise.network.facts import FactFinder
from spanwise.network.norms import Norms
from spanwise.network.records import Records
from spanwise.network.rollup import PartRollup, findings
from spanwise.network.wear import understated, wear_of
from spanwise.planning.case import Case
from spanwise.workflows.forecasts.damage import damage_rating, movements
from spanwise.workflows.forecasts.fitting import network_of, part_model, part_of_network
from spanwise.workflows.forecasts.forecasting import mid_years
from spanwise.workflows.forecasts.screening import screened
from spanwise.workflows.snapshot import Snapshot


@dataclass(frozen=True)
class Gathered:
    """Every bridge, in the order of the ids."""

    case: Case
    parts: dict[str, PartRollup]
    described: pd.DataFrame  # name, place, size and service: from `describe_bridges`
    found: pd.DataFrame  # the last inspection and the forecast: from `findings`
    sites: pd.DataFrame  # seismic class and hazard: from `screened`
    twin: pd.Series  # a border bridge's id in its other owner's list, or ""
    norms: Norms

    def shown(self) -> pd.DataFrame:
        """Side by side, for pages and reports."""
        bridges = self.case.bridges
        return pd.concat([self.described, self.found, self.sites], axis=1).assign(
            twin=self.twin,
            dropped_out=bridges.standing.unconfirmed,
            fracture_critical=bridges.findings.fracture_critical,
            own_share=bridges.own_share,
        )


def gather(
    snapshot: Snapshot, as_of: int, horizon: int, few: tuple[Records, Norms] | None = None
) -> Gathered:
    """With no pins. `few` are the records of some bridges, and the norms of all."""
    settings, table = snapshot.settings, snapshot.treatments
    if few:
        records, norms = few[0], few[1].copy()
        network = part_of_network(snapshot, records, as_of)
    else:
        records, norms, network = snapshot.records, Norms(), network_of(snapshot, as_of)
    years = mid_years(as_of + np.arange(horizon + 1))
    parts = {
        part: PartRollup(network, part, part_model(snapshot, part, as_of), years, table)
        for part in network.parts
    }
    described = describe_bridges(network, settings, as_of, norms)
    sites = screened(snapshot, network, described)
    facts = FactFinder(network, records, settings, table, described, sites, norms)
    bridges, outlooks = facts.bridges(years), {name: part.outlook for name, part in parts.items()}
    described = described.assign(**facts.since_work(), damage_understated=False)
    if len(network.elements):
        paces, rating = movements(snapshot, as_of), damage_rating(snapshot, as_of)
        wear = wear_of(network, described["rebuilt"], paces, table, as_of + 0.5)
        bridges = replace(bridges, elements=wear)
        doubted = understated(network, rated_damage(network), rating.model)
        described["damage_understated"] = described.index.isin(doubted)
    case = Case(bridges, outlooks, snapshot.scale, settings, table, as_of, horizon)
    return Gathered(case, parts, described, findings(parts), sites, facts.twins(), norms)
