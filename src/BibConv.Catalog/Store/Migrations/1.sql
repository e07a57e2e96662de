-- Format version 1. Stores in use were made by this script, so it never changes: a change is a further script.
-- Times are UTC, spelled 2024-01-31T22:41:10.000Z, so that they sort as text.

CREATE TABLE run (
  id        INTEGER PRIMARY KEY AUTOINCREMENT,
  command   TEXT NOT NULL,
  started   TEXT NOT NULL,
  finished  TEXT,
  outcome   TEXT NOT NULL,              -- running, done, problems, failed, interrupted
  added     INTEGER NOT NULL DEFAULT 0,
  changed   INTEGER NOT NULL DEFAULT 0,
  deleted   INTEGER NOT NULL DEFAULT 0,
  unchanged INTEGER NOT NULL DEFAULT 0,
  rejected  INTEGER NOT NULL DEFAULT 0,
  skipped   INTEGER NOT NULL DEFAULT 0,
  message   TEXT
) STRICT;

-- All that is needed, beside its bytes, to read a record again.
CREATE TABLE reading (
  id                INTEGER PRIMARY KEY,
  format            TEXT NOT NULL,
  dialect           TEXT,               -- named by the user
  detected_dialect  TEXT,
  encoding          TEXT,               -- named by the user
  declared_encoding TEXT,               -- named by the file
  transcoded        INTEGER NOT NULL,   -- the file was UTF-16 or UTF-32, and the bytes are its UTF-8 form
  isil              TEXT,
  base_iri          TEXT
) STRICT;

-- The newest version of each record, or its tombstone.
CREATE TABLE record (
  key            INTEGER PRIMARY KEY,
  catalogue      TEXT NOT NULL,         -- empty if unknown
  id             TEXT NOT NULL,
  version        TEXT NOT NULL,         -- version, deleted, datestamp, size and digest decide, in this order, which is newer
  deleted        INTEGER NOT NULL,
  datestamp      TEXT NOT NULL,
  digest         INTEGER NOT NULL,      -- XXH3-64 of the delivered bytes
  run            INTEGER NOT NULL,      -- the run that last changed the row
  reading        INTEGER NOT NULL,
  oai_identifier TEXT,                  -- the OAI-PMH header as delivered
  oai_datestamp  TEXT,
  size           INTEGER NOT NULL,      -- of the delivered bytes
  content        BLOB NOT NULL          -- those bytes: as they are if size is their length, else packed with Brotli
) STRICT;
CREATE UNIQUE INDEX record_by_id ON record (catalogue, id);
CREATE INDEX record_by_run ON record (run);
CREATE INDEX record_tombstones ON record (key) WHERE deleted;

-- From a set, series or host, which need not be in the store, to each living part.
CREATE TABLE link (
  catalogue TEXT NOT NULL,
  id        TEXT NOT NULL,
  part      INTEGER NOT NULL,           -- record.key
  sort_key  TEXT NOT NULL,
  PRIMARY KEY (catalogue, id, part)
) STRICT, WITHOUT ROWID;
CREATE INDEX link_by_part ON link (part);

-- The record that an OAI identifier stands for, since a deletion may have nothing but the identifier.
CREATE TABLE alias (
  oai_identifier TEXT PRIMARY KEY,
  catalogue      TEXT NOT NULL,
  id             TEXT NOT NULL,
  guessed        INTEGER NOT NULL       -- only a deletion was seen so far
) STRICT, WITHOUT ROWID;

-- Head records that were asked for in vain.
CREATE TABLE unresolved (
  catalogue TEXT NOT NULL,
  id        TEXT NOT NULL,
  tried     TEXT NOT NULL,
  cause     TEXT NOT NULL,
  PRIMARY KEY (catalogue, id)
) STRICT, WITHOUT ROWID;

CREATE TABLE delivery (
  sha256 TEXT PRIMARY KEY,
  name   TEXT NOT NULL,
  run    INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

-- How far each source and each export has got.
CREATE TABLE bookmark (
  kind  TEXT NOT NULL,                  -- file, oai, sru, export
  name  TEXT NOT NULL,
  value TEXT NOT NULL,
  PRIMARY KEY (kind, name)
) STRICT, WITHOUT ROWID;
