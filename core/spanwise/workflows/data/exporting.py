"""The store's inspections, and its elements, each as one table."""

import pandas as pd

from spanwise.api import public
from spanwise.elements import STATES, health_index
from spanwise.errors import SpanwiseError
from spanwise.inventory.checks.schema import INSPECTIONS
from spanwise.language import tr
from spanwise.network.records import plain_table
from spanwise.workflows.snapshot import StorePath, open_filled_store, open_store, store_path

_ALWAYS = INSPECTIONS.names[: INSPECTIONS.names.index("rating") + 1]


@public
def export_inspections(store: StorePath) -> pd.DataFrame:
    """The inspection table. Importing it gives the same store.

    Returns
    -------
    DataFrame
        A row for each span and inspection, sorted by bridge, span and date.

    Examples
    --------
    >>> spanwise.export_inspections("demo.duckdb").to_csv("inspections.csv", index=False)
    """
    snapshot = open_filled_store(store)
    table = snapshot.records.inspections.assign(scale=snapshot.totals.scale)[INSPECTIONS.names]
    whole = {c.name: "Int64" for c in INSPECTIONS.columns if c.kind in ("year", "whole")}
    used = [name for name in table if name in _ALWAYS or table[name].notna().any()]
    return plain_table(pd.concat([table.astype(whole)[used], snapshot.records.extras], axis=1))


@public
def export_elements(store: StorePath) -> pd.DataFrame:
    """The element table. Importing it gives the same elements.

    Returns
    -------
    DataFrame
        A row for each element at each inspection: its `quantity` and `cs1` to `cs4` in the file's
        own `unit`, and its `health_index` from 100 to 0.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("e.csv").write_text("bridge_id,year,element,cs1,cs2,cs3,cs4\\nA,2024,12,50,50,0,0")
    >>> _ = spanwise.import_files("elements.duckdb", ["e.csv"])
    >>> spanwise.export_elements("elements.duckdb")["health_index"].tolist()
    [83.5]
    """
    table = open_store(store).filed.elements
    if table.empty:
        message = tr(
            "The store {path} holds no elements. Import a file of them.", path=store_path(store)
        )
        raise SpanwiseError(message)
    rows = table.loc[:, :"cs4"].assign(
        health_index=health_index(table[list(STATES)].to_numpy()).round(4)
    )
    rows["parent_element"] = rows["parent_element"].replace("", None)
    return rows.join(table[["nbi_state", "date_precision"]])
