"""Finding the bridges of a scope, and keeping one as the store's usual."""

import numpy as np
import pandas as pd

from spanwise.api import public
from spanwise.arrays import BoolArray
from spanwise.atlas import county_name
from spanwise.errors import SpanwiseError
from spanwise.inventory.checks.schema import INSPECTIONS, RATINGS, fold
from spanwise.inventory.columns.matching import inspection_column
from spanwise.language import tr
from spanwise.network.kept_columns import YES_OR_NO, KeptColumns, as_words, header_of, meaning
from spanwise.network.spans import Network
from spanwise.planning.phrases import per_row
from spanwise.planning.scope import NHS, Scope, Where
from spanwise.scales import fold_grade
from spanwise.store import choices
from spanwise.workflows.forecasts.fitting import by_bridge, known_until, network_of
from spanwise.workflows.snapshot import Snapshot, StorePath, open_filled_store
from spanwise.workflows.transactions import transaction

_SHOWN, _MOST_CHOICES = 12, 300
_USUAL = ("owner", "region", NHS)


@public
def keep_scope(store: StorePath, where: Where) -> None:
    """Limit every later result to these bridges, unless others are asked for.

    Parameters
    ----------
    where : dict, list of str or None
        As in `rank`. None ends the limit.

    Examples
    --------
    >>> spanwise.keep_scope("demo.duckdb", None)
    """
    scope = Scope.of(where)
    if scope:
        in_scope(open_filled_store(store), scope)
    what = tr("Set the usual scope: {scope}", scope=scope.description or tr("every bridge"))
    with transaction(store, what) as db:
        if tuple(choices.scope(db)) != scope.conditions:
            choices.replace_scope(db, scope.conditions)


def in_scope(snapshot: Snapshot, scope: Scope, as_of: int | None = None) -> pd.Series:
    """True or false, by id. Values match whatever their case, width or leading zeros."""
    ids = _values(snapshot.settled, NHS, as_of).index

    def compute() -> pd.Series:
        chosen = pd.Series(True, ids)
        by_column: dict[str, list[str]] = {}
        for name, values in scope.values.items():
            by_column.setdefault(_column(snapshot, name), []).extend(values)
        for name, values in by_column.items():
            chosen &= _matching(_values(snapshot, name, as_of), name, values).to_numpy()
        if not chosen.any():
            message = tr("No bridge meets all of these together: {scope}.", scope=scope.description)
            raise SpanwiseError(message)
        return chosen

    try:
        return snapshot.derive_from_history(("scope", scope, known_until(as_of)), compute)
    except SpanwiseError as error:
        if scope != snapshot.usual_scope:
            raise
        advice = tr("That is the store's usual scope: end it with `spanwise scope --clear`.")
        raise SpanwiseError(f"{error} {advice}") from None


def on_nhs(snapshot: Snapshot, as_of: int) -> BoolArray:
    """In the order of the ids."""
    if header_of(NHS, snapshot.filed.extras) is None:
        return np.zeros(len(_values(snapshot.settled, NHS, as_of)), bool)
    return (_values(snapshot, NHS, as_of) == "yes").to_numpy()


def scope_choices(snapshot: Snapshot) -> list[tuple[str, str]]:
    """Each column and value that would part the network, in the columns with few values."""
    snapshot = snapshot.settled

    def compute() -> list[tuple[str, str]]:
        network = network_of(snapshot)
        kept, found = KeptColumns(network), []
        worded = [h for h in snapshot.filed.extras if network.covariates[h].dtype == "category"]
        coded = [h for h in snapshot.filed.extras if h not in worded]
        names = [
            *_USUAL,
            "nbi_state",
            *worded,
            *(h for h in coded if network.covariates[h].nunique() <= _SHOWN),
        ]
        for name in (
            name for name in names if name != header_of(NHS, snapshot.filed.extras) or name == NHS
        ):
            values = _of_network(snapshot, network, kept, name).unique()
            if 1 < len(values) <= _MOST_CHOICES * (10 if name in _USUAL else 1):
                found += [(name, value) for value in sorted(values) if value]
        return list(dict.fromkeys(found))

    return snapshot.derive_from_history("scope choices", compute, keep=True)


def _column(snapshot: Snapshot, name: str) -> str:
    has_nhs = header_of(NHS, snapshot.filed.extras) is not None
    extras = {fold(header): header for header in snapshot.filed.extras}
    if fold(name) in (NHS, "system") and fold(name) not in extras.keys() - {NHS} and has_nhs:
        return NHS
    ours = "nbi_state" if fold(name) == "state" else inspection_column(name)
    found = extras.get(fold(name)) or (ours if ours in snapshot.filed.inspections else None)
    if found := found or (header_of(name, extras.values()) if name not in RATINGS else None):
        return found
    rows = snapshot.filed.inspections
    used = [c.name for c in INSPECTIONS.columns if c.kind in ("text", "choice") and c.name in rows]
    names = [name for name in used if name != "date_precision" and rows[name].count()]
    message = tr(
        'The store has no column "{column}". It has {columns}.',
        column=name,
        columns=", ".join(["bridge_id", *names, *[NHS] * has_nhs, *extras.values()]),
    )
    raise SpanwiseError(message)


def _values(snapshot: Snapshot, name: str, as_of: int | None) -> pd.Series:
    def find(network: Network) -> pd.Series:
        return _of_network(snapshot, network, KeptColumns(network), name)

    return by_bridge(snapshot, ("nhs" if name == NHS else "column", name), as_of, find)


def _of_network(snapshot: Snapshot, network: Network, kept: KeptColumns, name: str) -> pd.Series:
    if name == NHS:
        return meaning(YES_OR_NO, kept[NHS]).fillna("")
    ours = name in network.rows and name not in snapshot.filed.extras
    return as_words(kept.rows.latest(network.rows[name])) if ours else kept[name]


def _matching(cells: pd.Series, name: str, wanted: list[str]) -> pd.Series:
    """A value that no bridge has is a slip, even beside others that match."""
    folded = per_row(_folded, cells)
    present = set(folded.unique())
    if name == NHS:
        wanted = meaning(YES_OR_NO, pd.Series(wanted)).fillna(pd.Series(wanted)).tolist()
    for value in wanted:
        if _folded(value) not in present:
            counts = cells[cells != ""].value_counts()
            message = tr(
                'No bridge has {column} "{value}". The values in the store are: {values}.',
                column=name,
                value=value,
                values=", ".join([*counts.index[:_SHOWN], *"…" * (len(counts) > _SHOWN)]) or "–",
            )
            raise SpanwiseError(message)
    return folded.isin([_folded(value) for value in wanted])


def _folded(text: str) -> str:
    return " ".join(fold_grade(county_name(text)).split())
