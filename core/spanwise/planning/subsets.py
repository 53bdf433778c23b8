"""Some of the bridges, taken out of facts that have a row for each, or put back among the rest."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from spanwise.arrays import IntArray

_Facts = TypeVar("_Facts")
_FEW = 200


def taken(facts: _Facts, rows: IntArray | slice) -> _Facts:
    """Of these bridges only. A field marked `shared` is the same for all, and is left as it is."""
    of: Any = facts
    if is_dataclass(of):
        of = replace(cast(Any, of), **{name: taken(getattr(of, name), rows) for name in _own(of)})
    elif isinstance(of, Mapping):
        of = {key: taken(values, rows) for key, values in of.items()}
    elif isinstance(of, pd.Series | pd.DataFrame):
        of = of.iloc[rows].reset_index(drop=True)
    elif isinstance(of, np.ndarray) and len(of) and not of.strides[0]:  # one row, broadcast
        of = np.broadcast_to(of[0], (len(np.empty((len(of), 0))[rows]), *of.shape[1:]))
    else:
        of = of[rows]
    return of


def placed(whole: _Facts, rows: IntArray, part: _Facts) -> _Facts:
    """`whole`, with `part` at `rows`, which are in order. Only the arrays that change are copied.

    A table's columns that `part` lacks stay as they are.
    """
    old: Any = whole
    new: Any = part
    if is_dataclass(old):
        changes = {name: placed(getattr(old, name), rows, getattr(new, name)) for name in _own(old)}
        return replace(cast(Any, old), **changes)
    if isinstance(old, Mapping):
        return cast(_Facts, {key: placed(own, rows, new[key]) for key, own in old.items()})
    if isinstance(old, pd.DataFrame):
        columns = {n: placed(own, rows, new[n]) if n in new else own for n, own in old.items()}
        return cast(_Facts, pd.DataFrame(columns, old.index, copy=False))
    if isinstance(old, pd.Series):
        before, after = old.array.take(rows), new.astype(old.dtype).array
        if before.equals(after):
            return whole
        if old.dtype == "str" and len(rows) <= _FEW:  # Arrow would rewrite it cell by cell
            ends = zip(np.r_[0, rows + 1], np.r_[rows, len(old)], strict=True)
            runs = [(old.array[a:b], after[i : i + 1]) for i, (a, b) in enumerate(ends)]
            pieces = [pa.array(piece) for run in runs for piece in run if len(piece)]
            cells = pd.array(pa.chunked_array(pieces).combine_chunks(), dtype="str")
        else:
            cells = old.array.copy()
            cells[rows] = after
        return cast(_Facts, pd.Series(cells, old.index, name=old.name, copy=False))
    if isinstance(old, pd.Index) or np.array_equal(old[rows], new, old.dtype.kind == "f"):
        return whole
    old = old.copy(order="K" if old.strides[0] else "C")
    old[rows] = new
    return old


def reindexed(few: _Facts, ids: pd.Index) -> _Facts:
    """As `reindex`, which would first make a Python object of every one of a nation's ids."""
    table: Any = few
    own, every = (pa.array(index.astype("str"), pa.large_string()) for index in (table.index, ids))
    places = pc.index_in(every, own).fill_null(-1).to_numpy()
    return table.reset_index(drop=True).reindex(places).set_axis(ids)


def _own(facts: Any) -> list[str]:
    return [each.name for each in fields(facts) if not each.metadata.get("shared")]
