-- What an editor entered by hand: a correction, an inspection, work or a note. `cells` and `was` are
-- JSON, by column. `last_import` is the number of the latest import at the time.
CREATE TABLE entries (
    entry_id INTEGER NOT NULL, entered_at TIMESTAMP NOT NULL, who VARCHAR NOT NULL,
    kind VARCHAR NOT NULL, bridge_id VARCHAR NOT NULL, span_id VARCHAR, on_date DATE,
    cells VARCHAR NOT NULL, was VARCHAR NOT NULL, note VARCHAR NOT NULL,
    last_import INTEGER NOT NULL, undone BOOLEAN NOT NULL
);
CREATE TABLE photographs (
    entry_id INTEGER NOT NULL, name VARCHAR NOT NULL, content BLOB NOT NULL, preview BLOB NOT NULL
);
