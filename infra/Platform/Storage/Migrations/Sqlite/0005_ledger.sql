-- The ledger of tickets and charges. A row is an index to its posting's document: every other column can be worked out from that.
CREATE TABLE postings (
  number       INTEGER NOT NULL PRIMARY KEY,
  service_date TEXT    NOT NULL,
  booked_on    TEXT    NOT NULL,
  posting_id   TEXT    NOT NULL,
  entries      INTEGER NOT NULL,
  held         INTEGER NOT NULL,
  -- Eight bytes of hash for each ticket's number. A row for each ticket would hold the store's lock for too long.
  numbers      BLOB    NOT NULL
);
CREATE INDEX postings_by_date ON postings (service_date);

CREATE TABLE closings (
  number     INTEGER NOT NULL PRIMARY KEY,
  last_date  TEXT    NOT NULL,
  closing_id TEXT    NOT NULL
);

CREATE TRIGGER postings_are_never_changed BEFORE UPDATE ON postings BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;
CREATE TRIGGER postings_are_never_deleted BEFORE DELETE ON postings BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;
