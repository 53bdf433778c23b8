"""Views of what the store holds now, derived from the rows of every import.

They are temporary, so the rules here can be corrected without a migration. The inspections
themselves are put together from `named_rows` in `merging`.
"""

from duckdb import DuckDBPyConnection as Connection

KEY = ("bridge_id", "span_id", "inspection_date")
# One number for a row, which rises with its import, its file and its place in the file. The limits
# on rows and files leave room for each.
IMPORT_SHIFT = 40
ROW_KEY = f"((import_id::BIGINT << {IMPORT_SHIFT}) + (file_no::BIGINT << 26) + source_row)"

VIEWS = f"""
-- An NBI structure number takes its state as a prefix only where the store holds several states.
-- Other tables may use either form, and follow the bridge when a state is added or undone.
CREATE OR REPLACE TEMP VIEW nbi_bridges AS
SELECT *, CASE WHEN count(DISTINCT nbi_state) OVER () > 1
               THEN nbi_state || '-' || number ELSE number END AS bridge_id
FROM (SELECT nbi_state, bridge_id AS number, min(import_id) AS first_import
      FROM inspection_rows WHERE nbi_state IS NOT NULL GROUP BY ALL);

CREATE OR REPLACE TEMP VIEW nbi_aliases AS
SELECT alias, arg_min(bridge_id, (first_import, nbi_state)) AS bridge_id, count(*) AS candidates
FROM (SELECT unnest([number, nbi_state || '-' || number]) AS alias, * FROM nbi_bridges)
GROUP BY alias;

-- A renumbered bridge goes by its newest id, whichever a table uses.
CREATE OR REPLACE TEMP VIEW aliases AS
WITH known AS MATERIALIZED (FROM nbi_aliases), renamed AS MATERIALIZED (
    SELECT coalesce(o.bridge_id, old_id) AS old_id,
           arg_max(coalesce(n.bridge_id, new_id), r.rowid) AS new_id
    FROM renumberings r LEFT JOIN known o ON o.alias = r.old_id
                        LEFT JOIN known n ON n.alias = r.new_id
    GROUP BY ALL
)
SELECT alias, coalesce(new_id, bridge_id) AS bridge_id, candidates
FROM known LEFT JOIN renamed ON old_id = bridge_id
UNION ALL SELECT old_id, new_id, 1 FROM renamed ANTI JOIN known ON alias = old_id;

CREATE OR REPLACE TEMP VIEW given_rows AS
SELECT *, {ROW_KEY} AS row_key
FROM (SELECT *, true AS is_own FROM inspection_rows
      UNION ALL BY NAME  -- graded panels are an inspection too
      SELECT import_id, file_no, min(source_row) AS source_row, {", ".join(KEY)}, date_precision,
             false AS is_own
      FROM panel_rows GROUP BY ALL);

CREATE OR REPLACE TEMP VIEW named_rows AS
SELECT r.* REPLACE (coalesce(a.bridge_id, r.bridge_id) AS bridge_id), r.bridge_id AS number
FROM given_rows r LEFT JOIN aliases a ON a.alias = concat(r.nbi_state || '-', r.bridge_id);

-- A national list retires the bridges that it no longer has, unless it repeats fewer than half of
-- those known before: then it is an extract.
CREATE OR REPLACE TEMP VIEW retirements AS
WITH listings AS (
    SELECT *, min(inventory_date) OVER (PARTITION BY inventory, bridge_id) AS first_listed
    FROM (SELECT DISTINCT inventory, inventory_date, bridge_id
          FROM named_rows WHERE inventory_date IS NOT NULL)
), lists AS (
    SELECT inventory, inventory_date, count_if(first_listed < inventory_date) AS repeated,
           max(count(*)) OVER (PARTITION BY inventory ORDER BY inventory_date
                               ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS known_before
    FROM listings GROUP BY inventory, inventory_date
), last_seen AS (
    SELECT bridge_id, arg_max(inventory, inventory_date) AS inventory,
           greatest(max(inventory_date), max(inspection_date)) AS seen
    FROM named_rows GROUP BY bridge_id
)
SELECT bridge_id, year(min(inventory_date))::INTEGER AS year_retired
FROM last_seen JOIN lists USING (inventory)
WHERE inventory_date > seen AND 2 * repeated >= known_before
GROUP BY bridge_id;

CREATE OR REPLACE TEMP VIEW assessments AS
SELECT coalesce(a.bridge_id, r.bridge_id) AS bridge_id, assessed_date, date_precision, beta,
       beta_period_years, seismic_annual_pf, seismic_capacity_ratio, source, limit_state,
       beta_by_year, inputs,
       max(import_id) AS import_id
FROM assessment_rows r LEFT JOIN aliases a ON a.alias = r.bridge_id GROUP BY ALL;

CREATE OR REPLACE TEMP VIEW works AS
SELECT coalesce(a.bridge_id, r.bridge_id) AS bridge_id, span_id, work_date, date_precision, action,
       arg_max(cost, (import_id, file_no, source_row)) AS cost
FROM work_rows r LEFT JOIN aliases a ON a.alias = r.bridge_id GROUP BY ALL;

-- Of two estimates the later import counts; and within one, the later date, then the later row.
CREATE OR REPLACE TEMP VIEW estimates AS
SELECT coalesce(a.bridge_id, r.bridge_id) AS bridge_id, action,
       arg_max(estimated_cost, (import_id, coalesce(estimate_date, DATE '0001-01-01'), file_no,
                                source_row)) AS estimated_cost
FROM estimate_rows r LEFT JOIN aliases a ON a.alias = r.bridge_id GROUP BY ALL;

CREATE OR REPLACE TEMP VIEW panel_counts AS
SELECT {", ".join(KEY)}, panel_grade, count(*) AS panels
FROM (SELECT coalesce(a.bridge_id, r.bridge_id) AS bridge_id, span_id, inspection_date, panel_id,
             arg_max(panel_grade, (import_id, file_no)) AS panel_grade
      FROM panel_rows r LEFT JOIN aliases a ON a.alias = r.bridge_id GROUP BY ALL)
GROUP BY ALL;

-- Elements find their bridge by state and number, or by a number that differs only in its padding.
-- Until then they go by the id that it would have.
CREATE OR REPLACE TEMP VIEW element_bridges AS
WITH given AS (
    SELECT DISTINCT nbi_state, bridge_id AS number, concat(nbi_state || '-', bridge_id) AS key
    FROM element_rows
), known AS MATERIALIZED (
    SELECT DISTINCT nbi_state, number, bridge_id FROM named_rows
), unpadded AS (
    SELECT key, any_value(bridge_id) AS bridge_id
    FROM given g JOIN known k ON ltrim(g.number, '0') = ltrim(k.number, '0')
    WHERE coalesce(g.nbi_state = k.nbi_state, true)
    GROUP BY key HAVING count(DISTINCT bridge_id) = 1
), states AS (
    SELECT count(DISTINCT nbi_state) > 1 AS several
    FROM (SELECT nbi_state FROM given UNION SELECT nbi_state FROM known)
)
SELECT key,
       coalesce(a.bridge_id, o.bridge_id, u.bridge_id, if(several, key, g.number)) AS bridge_id,
       coalesce(a.bridge_id, o.bridge_id, u.bridge_id) IS NOT NULL AS is_known
FROM given g CROSS JOIN states LEFT JOIN aliases a ON a.alias = key
     LEFT JOIN (FROM known WHERE nbi_state IS NULL) o ON o.number = g.number
     LEFT JOIN unpadded u USING (key);

-- An element's rows in one file add up, and a later file's replace them.
CREATE OR REPLACE TEMP VIEW elements AS
SELECT b.bridge_id, inspection_date, element, parent_element, any_value(unit) AS unit,
       sum(quantity) AS quantity,
       sum(cs1) AS cs1, sum(cs2) AS cs2, sum(cs3) AS cs3, sum(cs4) AS cs4,
       any_value(nbi_state) AS nbi_state, any_value(date_precision) AS date_precision
FROM element_rows r JOIN element_bridges b ON key = concat(nbi_state || '-', r.bridge_id)
GROUP BY b.bridge_id, inspection_date, element, parent_element, import_id, file_no
QUALIFY row_number() OVER (PARTITION BY b.bridge_id, inspection_date, element, parent_element
                           ORDER BY import_id DESC, file_no DESC) = 1;

CREATE OR REPLACE TEMP VIEW named_pins AS
SELECT coalesce(a.bridge_id, p.bridge_id) AS bridge_id, action, reason, pinned_at, import_id, year,
       cost, p.rowid AS pin_row
FROM pins p LEFT JOIN aliases a ON a.alias = p.bridge_id;
"""


def before_import(db: Connection, import_id: int) -> None:
    """Hides from this connection that import, the later ones, and all entered or pinned since."""
    query = """SELECT table_name, database_name FROM duckdb_columns()
               WHERE column_name = 'import_id' AND database_name = current_database()"""
    found = db.sql(query).fetchall()
    main = '"{}".main'.format(found[0][1].replace('"', '""'))
    then = f"(SELECT imported_at FROM {main}.imports WHERE import_id = {import_id:d})"
    shown = {table: f"coalesce(import_id < {import_id:d}, true)" for table, _ in found}
    shown |= {"pins": f"pinned_at < {then}", "entries": f"entered_at < {then}"}
    for table, condition in shown.items():
        columns = "*, rowid" if table in ("pins", "renumberings", "hazard_curves") else "*"
        db.execute(
            f"CREATE TEMP VIEW {table} AS SELECT {columns} FROM {main}.{table} WHERE {condition}"
        )
    db.execute(VIEWS)
