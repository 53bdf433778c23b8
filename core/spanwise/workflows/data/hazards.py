"""Attaching hazard curves to the network, its regions or its bridges."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from spanwise.api import public
from spanwise.atlas import county_name
from spanwise.errors import SpanwiseError
from spanwise.inventory.checks.problems import quoted
from spanwise.inventory.opening import SourceFile
from spanwise.inventory.studies.hazard_files import HazardTable, read_hazard, read_hazard_sets
from spanwise.language import tr
from spanwise.notes import translatable, worded
from spanwise.seismic.hazard import screening
from spanwise.seismic.hazard.curves import Hazard
from spanwise.store import database, hazards
from spanwise.wording import listed, sentences
from spanwise.workflows.data.importing import as_source
from spanwise.workflows.snapshot import Snapshot, StorePath, open_filled_store, store_path
from spanwise.workflows.transactions import transaction
from spanwise_data.demo import demo_hazards

NETWORK, REGION, BRIDGE = translatable("network"), translatable("region"), translatable("bridge")
_MOST_NAMED = 3


@dataclass(frozen=True)
class Attached:
    """How many `curves` `attach_hazard` kept, and its `warnings`."""

    curves: int
    warnings: tuple[str, ...]


@public
def attach_hazard(
    store: StorePath,
    file: str | os.PathLike[str] | SourceFile,
    *,
    region: str | None = None,
    bridge_id: str | None = None,
    sa_per_pga: float | None = None,
    decimal: str | None = None,
    amplification: float | None = None,
) -> Attached:
    """Keep a file's seismic hazard curves, so that bridges without a study are screened.

    Parameters
    ----------
    file : path
        Curves of spectral acceleration at 1.0 s: `intensity_gal` and `annual_exceedance`, or an
        export of USGS, OpenQuake or J-SHIS.
    region, bridge_id : str, optional
        What the curve is for. By default what the file names, or else the whole network.
    sa_per_pga : float, optional
        With this ratio, curves of peak ground acceleration are read and scaled by it.
    amplification : float, optional
        From the bedrock to the surface (ARV), for J-SHIS's curves of velocity.

    Returns
    -------
    Attached
        How many curves were kept, and any warnings.

    Examples
    --------
    >>> import pandas as pd
    >>> curve = {"intensity_gal": [10, 300, 3000], "annual_exceedance": [0.2, 2e-3, 1e-6]}
    >>> pd.DataFrame(curve).to_csv("hazard.csv", index=False)
    >>> spanwise.attach_hazard("demo.duckdb", "hazard.csv").curves
    1
    """
    snapshot = open_filled_store(store)
    source = as_source(file)
    if sa_per_pga is not None and not (math.isfinite(sa_per_pga) and 0.1 <= sa_per_pga <= 5):
        raise SpanwiseError(tr("Sa(1.0 s) ÷ PGA must be between 0.1 and 5."))
    if amplification is not None and not 0.3 <= amplification <= 5:
        raise SpanwiseError(tr("The amplification must be between 0.3 and 5."))
    period_s = 0.0 if sa_per_pga else screening.PERIOD_S
    tables = read_hazard_sets(source, period_s, decimal, amplification)
    curves = [
        Hazard(t.name, t.intensity_gal * (sa_per_pga or 1), t.annual_exceedance) for t in tables
    ]
    name = f"{source.name} (PGA × {sa_per_pga:g})" if sa_per_pga else source.name
    rows = _sites(tables, region, bridge_id).assign(
        source=name,
        intensity_gal=[curve.intensity_gal for curve in curves],
        annual_exceedance=[curve.annual_exceedance for curve in curves],
    )
    known, warnings = _known(snapshot, rows, source.name)
    if not sa_per_pga and any(table.period_s is None for table in tables):
        warnings.append(
            tr(
                "{file} gives no period, so its intensities are taken as Sa(1.0 s), which the "
                "Hazus classes need. If they are peak ground accelerations, attach it again with "
                "the ratio Sa(1.0 s) ÷ PGA.",
                file=source.name,
            )
        )
    short = (screening.shortfall(curve) for curve, kept in zip(curves, known, strict=True) if kept)
    warnings += (sentences(*worded(notes)) for notes in islice(filter(None, short), _MOST_NAMED))
    with transaction(store, tr("Attached the hazard curves of {file}", file=source.name)) as db:
        hazards.attach(db, rows[known], simulated=snapshot.totals.simulated)
    return Attached(int(known.sum()), tuple(warnings))


def example_file() -> SourceFile:
    """Invented curves for the regions of the demo network."""
    return SourceFile("simulated-hazard.csv", demo_hazards().to_csv(index=False).encode())


@public
def remove_hazards(
    store: StorePath,
    *,
    region: str | None = None,
    bridge_id: str | None = None,
    network: bool = False,
    source: str | None = None,
) -> int:
    """Remove the hazard curves named, or with none named, all.

    Parameters
    ----------
    region, bridge_id : str, optional
        The curve of this region or bridge.
    network : bool
        The whole network's curve.
    source : str, optional
        The curves that came from the file of this name.

    Returns
    -------
    int
        How many were removed.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("h.csv").write_text("intensity_gal,annual_exceedance\\n10,0.2\\n3000,1e-6")
    >>> _ = spanwise.attach_hazard("demo.duckdb", "h.csv")
    >>> spanwise.remove_hazards("demo.duckdb", source="h.csv")
    1
    """
    open_filled_store(store)
    with transaction(store, tr("Removed hazard curves")) as db:
        found = hazards.curves(db)
        if network or region is not None or bridge_id is not None or source is not None:
            scope, site = found["scope"], found["site"]
            named = ((scope == REGION) & (site == region)) | (
                (scope == BRIDGE) & (site == bridge_id)
            )
            found = found[named | ((scope == NETWORK) & network) | (found["source"] == source)]
        if found.empty:
            raise SpanwiseError(tr("There is no such hazard curve in this store."))
        hazards.remove(db, found)
        return len(found)


def hazard_curves(store: StorePath) -> pd.DataFrame:
    """`scope` (network, region or bridge), `site`, `source`, and each curve as two arrays."""
    with database.reading(store_path(store)) as db:
        return hazards.curves(db)


def regions_of(snapshot: Snapshot) -> list[str]:
    def find() -> list[str]:
        return sorted(
            set(map(county_name, snapshot.records.inspections["region"].dropna().unique()))
        )

    return snapshot.derive_from_history("regions", find, keep=True)


def _sites(
    tables: Sequence[HazardTable], region: str | None, bridge_id: str | None
) -> pd.DataFrame:
    if region and bridge_id:
        raise SpanwiseError(tr("Name a region or a bridge, not both."))
    if (region or bridge_id) and any(table.region or table.bridge_id for table in tables):
        raise SpanwiseError(tr("The file names its own regions or bridges. Do not name another."))
    pairs = ((table.bridge_id or bridge_id, table.region or region) for table in tables)
    sites = pd.DataFrame(
        [
            (BRIDGE, own) if own else (REGION, area) if area else (NETWORK, "")
            for own, area in pairs
        ],
        columns=["scope", "site"],
    )
    if len(twice := sites["site"][sites.duplicated()]):
        raise SpanwiseError(tr("The file has two curves for {site}.", site=quoted(twice.iloc[0])))
    return sites


def _known(snapshot: Snapshot, rows: pd.DataFrame, file: str) -> tuple[pd.Series, list[str]]:
    """Which curves are for somewhere in the store, and a warning about the rest."""
    sites, known = rows["site"], rows["scope"] == NETWORK
    known |= (rows["scope"] == REGION) & sites.map(county_name).isin(regions_of(snapshot))
    known |= (rows["scope"] == BRIDGE) & sites.isin(snapshot.known(set(sites)))
    if known.all():
        return known, []
    strangers = rows["site"][~known]
    message = tr(
        "{file}: this store has no region or bridge named {names}. Curves left out: {n:,}.",
        file=file,
        names=listed([quoted(site) for site in strangers[:_MOST_NAMED]], "or"),
        n=len(strangers),
    )
    if not known.any():
        raise SpanwiseError(message)
    return known, [message]


def load_hazard(
    source: str | os.PathLike[str] | SourceFile, period_s: float = 0.0, decimal: str | None = None
) -> Hazard:
    """From a file with several periods, the curve for `period_s`: 0 is peak ground acceleration."""
    file = as_source(source)
    table = read_hazard(file, period_s, decimal)
    return Hazard(table.name, table.intensity_gal, table.annual_exceedance, table.period_s)


def example_hazard() -> Hazard:
    """Peak ground acceleration at an invented site, where 400 gal comes once in 475 years."""
    gal = np.array([10.0, 20, 50, 100, 150, 200, 300, 400, 500, 600, 800, 1000, 1500, 2000, 3000])
    ratio = np.log(gal / 400)
    exceedance = np.exp(-2.6 * ratio - 0.3 * ratio**2) / 475
    return Hazard(tr("Assumed example hazard"), gal, exceedance, 0.0)
