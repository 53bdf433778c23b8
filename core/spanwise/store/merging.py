"""One row for each inspection, from the rows of every import.

Each value comes from the highest-ranking row that gives one, so ratings and counts can come in
separate files. The owner's own tables outrank national lists, a later list outranks an earlier one,
and then a later import outranks an earlier one.

The merge goes a column at a time. As one grouped query, it would hold every column of every
inspection in memory several times over.
"""

from collections.abc import Iterator
from itertools import chain, compress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spanwise.arrays import BoolArray, IntArray
from spanwise.inventory.checks.schema import INSPECTIONS
from spanwise.store.current import IMPORT_SHIFT, KEY, ROW_KEY
from spanwise.store.database import Connection
from spanwise.threads import side_by_side

MERGED = [name for name in INSPECTIONS.names if name not in (*KEY, "scale")]
# These, and the further columns, are merged as dictionaries: a fifth of the memory.
_REPEATED = ("name", "owner", "region", "date_precision")
_Column = tuple[str, IntArray, pa.Array]  # its name, the rows that have a value, and those values


class Merge:
    """Of the whole store, or of the bridges that one import has rows for.

    `keys` has a row for each inspection, in order of bridge, span and date.
    """

    def __init__(self, db: Connection, import_id: int | None = None) -> None:
        self._db = db
        self._of_import = "true" if import_id is None else f"import_id = {import_id:d}"
        bridges = f"bridge_id IN (SELECT bridge_id FROM named_rows WHERE {self._of_import})"
        rows = db.sql(
            f"""SELECT {", ".join(KEY)}, row_key, is_own,
                       coalesce(inventory_date, DATE '9999-12-31') AS listed
                FROM named_rows WHERE {"true" if import_id is None else bridges}"""
        ).to_arrow_table()
        row_keys = rows["row_key"].to_numpy()
        # From here on a row is known by its rank, the lowest first.
        by_rank = np.lexsort((row_keys, rows["listed"].cast(pa.int32()).to_numpy()))
        inspection_of, first_row = _groups(rows.select(KEY))
        self.keys = rows.select(KEY).take(first_row)
        self._inspection_of = inspection_of[by_rank]
        self._is_own = rows["is_own"].to_numpy()[by_rank]
        self._import_of = row_keys[by_rank] >> IMPORT_SHIFT
        self._rank_of = np.argsort(row_keys[by_rank], kind="stable")
        self._row_keys = row_keys[by_rank][self._rank_of]

    def columns(self) -> Iterator[tuple[str, pa.Array]]:
        """Those of our columns that hold anything, row for row with `keys`."""
        return self._merged(self._columns())

    def extras(self) -> Iterator[tuple[str, pa.Array]]:
        return self._merged(self._extras())

    def changed_by(self, import_id: int) -> int:
        """How many inspections that import adds or alters."""
        others = self._import_of != import_id
        given, known = np.zeros((2, len(self.keys)), bool)
        given[self._inspection_of[self._is_own & ~others]] = True
        known[self._inspection_of[self._is_own & others]] = True
        changed = ~known
        if (given & known).any():
            for _, row_keys, values in chain(self._columns(), self._extras()):
                after, before = self._winners(row_keys), self._winners(row_keys, others)
                changed |= _differ(values.take(after), values.take(before))
        return int((given & changed).sum())

    def _merged(self, columns: Iterator[_Column]) -> Iterator[tuple[str, pa.Array]]:
        def with_winners() -> Iterator[tuple[str, pa.Array, pa.Array]]:
            known: dict[int, tuple[IntArray, pa.Array]] = {}  # most columns have the same rows
            for name, row_keys, values in columns:
                before, winners = known.get(len(row_keys), (row_keys[:0], None))
                if winners is None or not np.array_equal(row_keys, before):
                    winners = self._winners(row_keys)
                    if len(row_keys) >= max(known, default=0):
                        known = {len(row_keys): (row_keys, winners)}
                yield name, values, winners

        def merged(column: tuple[str, pa.Array, pa.Array]) -> tuple[str, pa.Array]:
            name, values, winners = column
            repeated = name in _REPEATED or name not in MERGED
            return name, (values.dictionary_encode() if repeated else values).take(winners)

        return side_by_side(merged, with_winners(), len(self.keys))

    def _winners(self, row_keys: IntArray, counted: BoolArray | None = None) -> pa.Array:
        """For each inspection, which of these rows ranks highest among those that are `counted`."""
        found = np.searchsorted(self._row_keys, row_keys).clip(max=len(self._row_keys) - 1)
        ranks, wanted = self._rank_of[found], self._row_keys[found] == row_keys
        if counted is not None:
            wanted &= counted[ranks]
        ranks, best = ranks[wanted], np.full(len(self.keys), -1)
        np.maximum.at(best, self._inspection_of[ranks], ranks)
        position = np.zeros(len(self._row_keys), np.int32)
        position[ranks] = np.flatnonzero(wanted)
        return pa.array(position[best], mask=best < 0)

    def _columns(self) -> Iterator[_Column]:
        counts = ", ".join(f"count({name})" for name in MERGED)
        [used] = self._db.sql(f"SELECT {counts} FROM given_rows WHERE {self._of_import}").fetchall()
        for name in compress(MERGED, used):
            yield self._column(name, f"row_key, {name} FROM given_rows WHERE {name} IS NOT NULL")

    def _extras(self) -> Iterator[_Column]:
        names = f"SELECT DISTINCT name FROM extra_values WHERE {self._of_import} ORDER BY name"
        for (name,) in self._db.sql(names).fetchall():
            yield self._column(name, f"{ROW_KEY}, value FROM extra_values WHERE name = ?", name)

    def _column(self, name: str, query: str, *parameters: str) -> _Column:
        keys, values = self._db.sql(f"SELECT {query}", params=parameters).to_arrow_table().columns
        if pa.types.is_string(values.type):
            values = values.cast(pa.large_string())
        return name, keys.to_numpy(), values.combine_chunks()


def _groups(keys: pa.Table) -> tuple[IntArray, IntArray]:
    """Each row's place among the sorted distinct rows, nulls first, and one row for each place."""
    group, size = np.zeros(len(keys), np.int64), 1
    for column in keys.columns:
        coded = column.combine_chunks().dictionary_encode()
        order = pc.rank(coded.dictionary).cast(pa.int64())
        if size * (len(order) + 1) >= 2**63:
            group, size = np.unique(group, return_inverse=True)[1], len(keys)
        group = group * (len(order) + 1) + order.take(coded.indices).fill_null(0).to_numpy()
        size *= len(order) + 1
    order = np.argsort(group)
    starts = np.diff(group[order], prepend=-1) != 0
    group[order] = np.cumsum(starts) - 1
    return group, order[starts]


def _differ(these: pa.Array, those: pa.Array) -> BoolArray:
    one_missing = pc.xor(these.is_null(), those.is_null())
    return np.asarray(pc.coalesce(pc.not_equal(these, those), one_missing), bool)
