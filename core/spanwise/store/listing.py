"""Filters the ranked list in DuckDB, which reads its columns where they lie in memory."""

from collections.abc import Mapping, Sequence
from contextlib import closing

import pyarrow as pa

from spanwise.arrays import IntArray
from spanwise.store.database import in_memory


def places(
    bridges: pa.Table,
    allowed: Mapping[str, Sequence[str]],
    flags: Sequence[str],
    words: Sequence[str],
) -> IntArray:
    """Of the listed bridges that have an `allowed` value in each column, any of the `flags`, and
    all the `words` in their `text`. In order, so that a page of the list is a slice."""
    tests: list[tuple[str, object]] = [
        *((f"list_contains(?::VARCHAR[], {name})", list(own)) for name, own in allowed.items()),
        *[("list_has_any(string_split(flags, '; '), ?)", list(flags))] * bool(flags),
        *(("contains(text, ?)", word) for word in words),
    ]
    where = " AND ".join(["place >= 0", *(test for test, _ in tests)])
    with closing(in_memory()) as db:
        db.register("bridges", bridges)
        query = f"SELECT place FROM bridges WHERE {where} ORDER BY place"
        return db.execute(query, [value for _, value in tests]).fetchnumpy()["place"].astype(int)
