"""The merge, against the same rule written as one grouped query."""

import numpy as np
import pandas as pd

import spanwise
from spanwise.network.records import plain_table
from spanwise.store import database, records
from spanwise.store.merging import MERGED
from spanwise.workflows.snapshot import open_store
from tests.samples import nbi_file, nbi_row

RANK = "(coalesce(inventory_date, DATE '9999-12-31'), row_key)"
ORDER = "ORDER BY bridge_id, span_id, inspection_date NULLS FIRST"
REFERENCE = f"""
SELECT bridge_id, span_id, inspection_date,
       {", ".join(f"arg_max({name}, {RANK}) AS {name}" for name in MERGED)},
       arg_max(salt, {RANK}) AS salt
FROM named_rows LEFT JOIN (SELECT import_id, file_no, source_row, value AS salt FROM extra_values
                           WHERE name = 'salt') USING (import_id, file_no, source_row)
GROUP BY ALL {ORDER}
"""


def own_table(rng, size=40):
    def some(*values):
        return rng.choice(["", *values], size)

    return pd.DataFrame(
        {
            "bridge_id": rng.choice(["0", "1", "MD-1", "2", "橋", "Z"], size),
            "span_id": some("1"),
            "inspection_date": some("2005-06", "2015-06", "2015-06-15"),
            "rating": some("7", "6"),
            "traffic": some("100"),
            "name": some("Old"),
            "salt": some("low"),
        }
    )


def reference(store):
    with database.reading(store) as db:
        return records._frame(db, REFERENCE)


def test_merged_inspections_and_the_count_of_changes_match_one_grouped_query(store, load):
    rng = np.random.default_rng(1)
    lists = [
        nbi_file(*(nbi_row(n, "605", deck), nbi_row("9", date)))
        for n, deck, date in [("1", 5, "615"), ("1", 8, "607")]
    ]
    load(*lists, own_table(rng), scale="nbi")
    for _ in range(3):
        before = reference(store)
        result = load(
            own_table(rng, 15), own_table(rng, 5).assign(rating="7", inspection_date=2005)
        )
        after = reference(store)
        changed = len(after.merge(before, how="left_anti"))
        assert 0 < result.rows_imported == changed < result.rows_read
    found = open_store(store).records
    merged = plain_table(found.inspections.assign(salt=found.extras["salt"]))
    pd.testing.assert_frame_equal(merged, after)
    with database.reading(store) as db:
        assert open_store(store).totals == records.totals(db)


def test_inspections_are_read_again_only_when_they_change(store, load):
    load("bridge_id,inspection_date,rating\nA,2020,7\n")
    first = open_store(store)
    assert open_store(store) is first
    load("bridge_id,assessed_date,beta\nA,2020,2\n")
    assert open_store(store).records.inspections is first.records.inspections
    assert len(open_store(store).records.assessments) == 1
    load("bridge_id,inspection_date,rating\nA,2020,6\n")
    assert spanwise.export_inspections(store)["rating"].tolist() == ["6"]
