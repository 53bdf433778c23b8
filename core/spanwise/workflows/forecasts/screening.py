"""Seismic screening: each bridge's class fragility, under the hazard curve of its site."""

import datetime as dt

import numpy as np
import pandas as pd

from spanwise.api import public
from spanwise.arrays import IntArray
from spanwise.atlas import county_name
from spanwise.network.descriptions import describe_bridges
from spanwise.network.norms import Norms
from spanwise.network.spans import Network
from spanwise.network.structures import fragilities
from spanwise.planning.scope import Where
from spanwise.planning.subsets import reindexed
from spanwise.seismic.hazard import screening
from spanwise.seismic.hazard.curves import Hazard
from spanwise.workflows.data.hazards import BRIDGE, NETWORK, REGION
from spanwise.workflows.data.scoping import in_scope
from spanwise.workflows.forecasts.fitting import network_of
from spanwise.workflows.snapshot import Snapshot, StorePath, open_filled_store

STATES = list(screening.DAMAGE_STATES)
CHANCES = [f"annual_p_{state}" for state in STATES]
_FOR_RANKING = {
    "hazus_class": "str",
    "class_assumed": bool,
    "hazard": "str",
    "screening_pf": float,
    "modern_pf": float,
    "annual_damage_ratio": float,
    **dict.fromkeys(CHANCES, float),
}


@public
def screen(store: StorePath, *, where: Where = None) -> pd.DataFrame:
    """Screen bridges for earthquakes by their Hazus class. Studies and retrofits play no part.

    Returns
    -------
    DataFrame
        A row for each bridge in service, the most fragile first: its class and its medians of
        Sa(1.0 s); and where there is a hazard curve, the annual chance of each damage state or
        worse.

    Examples
    --------
    >>> len(spanwise.screen("demo.duckdb"))
    299
    """
    snapshot = open_filled_store(store)
    network = network_of(snapshot)
    bridges = describe_bridges(network, snapshot.settings, dt.date.today().year, Norms())
    table = _screen(snapshot, network, bridges).drop(columns=["screening_pf", "modern_pf"])
    chosen = in_scope(snapshot, snapshot.scope(where))
    table = bridges[["name", "region"]].join(table)[chosen & ~bridges["retired"]]
    failure = screening.FAILURE
    table = table.sort_values([CHANCES[failure], STATES[failure]], ascending=[False, True])
    table = table.rename(columns={state: f"median_{state}_gal" for state in STATES})
    table = table.reset_index().assign(seismic_basis="screening")
    return table.assign(data="simulated") if snapshot.totals.simulated else table


def screened(snapshot: Snapshot, network: Network, bridges: pd.DataFrame) -> pd.DataFrame:
    """What the ranking keeps of `bridges`, which is empty for those without a hazard curve."""
    found = pd.DataFrame(columns=list(_FOR_RANKING), index=bridges.index[:0])
    if len(snapshot.lists.curves):
        found = _screen(snapshot, network, bridges).dropna(subset="hazard")[list(_FOR_RANKING)]
    return (
        reindexed(found.astype(_FOR_RANKING), bridges.index)
        .fillna({"class_assumed": False})
        .astype(_FOR_RANKING)
    )


def _screen(snapshot: Snapshot, network: Network, bridges: pd.DataFrame) -> pd.DataFrame:
    table, curves = fragilities(network, bridges, snapshot.settings), snapshot.lists.curves
    medians, own = table[STATES].to_numpy(), _own_curves(curves, bridges)
    chances, modern = np.full(medians.shape, np.nan), np.full(len(table), np.nan)
    points = curves[["source", "intensity_gal", "annual_exceedance"]].to_numpy()
    for position, rows in pd.Series(own).groupby(own).indices.items():
        if position >= 0:
            chances[rows], modern[rows] = screening.annual_chances(
                Hazard(*points[position]), medians[rows]
            )
    table[CHANCES] = chances
    return table.assign(
        annual_damage_ratio=screening.damage_ratio(chances),
        hazard=curves["source"].astype("str").array.take(own, allow_fill=True),
        screening_pf=chances[:, screening.FAILURE],
        modern_pf=modern,
    )


def _own_curves(curves: pd.DataFrame, bridges: pd.DataFrame) -> IntArray:
    """The position of each bridge's own curve, else its region's, else the network's, else -1."""
    own = np.full(len(bridges), -1)
    sites = {NETWORK: [""], REGION: bridges["region"], BRIDGE: bridges.index}
    for scope, names in sites.items():
        if len(positions := np.flatnonzero(curves["scope"] == scope)):
            named = curves["site"].iloc[positions]
            named = named.map(county_name) if scope == REGION else named
            last = ~named.duplicated(keep="last").to_numpy()
            found = pd.Index(named[last]).get_indexer(names)
            own = np.where(found >= 0, positions[last][found], own)
    return own
