-- Times are milliseconds since 1970 in UTC, and dates are ISO text. The SQL Server script holds the same tables.

-- Each stored once, under the hash of its kind and body.
CREATE TABLE documents (
  id   TEXT NOT NULL PRIMARY KEY,
  kind TEXT NOT NULL,
  body BLOB NOT NULL
);

CREATE TABLE runs (
  id           TEXT    NOT NULL PRIMARY KEY,
  command      TEXT    NOT NULL,
  service_date TEXT    NULL,
  state        TEXT    NOT NULL,
  started_at   INTEGER NOT NULL,
  ended_at     INTEGER NULL,
  outcome      TEXT    NULL,
  retry_id     TEXT    NULL
);
CREATE INDEX runs_by_state ON runs (state);

-- A message and the work that it asks for: the outbox, the guard against repeats and the lease in one row.
CREATE TABLE steps (
  id         TEXT    NOT NULL PRIMARY KEY,
  run_id     TEXT    NOT NULL REFERENCES runs (id),
  queue      TEXT    NOT NULL,
  message    TEXT    NOT NULL,
  trace      TEXT    NULL,
  state      TEXT    NOT NULL,
  holder     TEXT    NOT NULL,
  created_at INTEGER NOT NULL,
  due_at     INTEGER NOT NULL,
  waited     INTEGER NOT NULL,
  attempts   INTEGER NOT NULL,
  answer     TEXT    NULL
);
CREATE INDEX steps_by_run ON steps (run_id);
CREATE INDEX steps_by_state ON steps (state, queue, due_at);

CREATE TABLE setups (
  version  INTEGER NOT NULL PRIMARY KEY,
  setup_id TEXT    NOT NULL
);

CREATE TABLE feeds (
  service_date TEXT    NOT NULL,
  revision     INTEGER NOT NULL,
  feed_id      TEXT    NOT NULL,
  run_id       TEXT    NULL,
  is_published INTEGER NOT NULL,
  PRIMARY KEY (service_date, revision)
);

-- The inbox files that have been dealt with.
CREATE TABLE receipts (
  id          TEXT    NOT NULL PRIMARY KEY,
  is_accepted INTEGER NOT NULL
);

-- All that is known of the roads to one place, as JSON by origin: from one routing service, or from traces.
CREATE TABLE roads (
  topic TEXT NOT NULL,
  place TEXT NOT NULL,
  facts TEXT NOT NULL,
  PRIMARY KEY (topic, place)
);

CREATE TABLE surveys (
  files_id    TEXT    NOT NULL PRIMARY KEY,
  file_name   TEXT    NOT NULL,
  synopsis    TEXT    NOT NULL,
  received_at INTEGER NOT NULL
);

CREATE TABLE alerts (
  id           TEXT    NOT NULL PRIMARY KEY,
  kind         TEXT    NOT NULL,
  service_date TEXT    NULL,
  run_id       TEXT    NULL,
  message      TEXT    NOT NULL,
  raised_at    INTEGER NOT NULL,
  is_logged    INTEGER NOT NULL,
  post_at      INTEGER NULL,
  cleared_at   INTEGER NULL
);

CREATE TABLE audit (
  number      INTEGER NOT NULL PRIMARY KEY,
  run_id      TEXT    NOT NULL UNIQUE,
  record_id   TEXT    NOT NULL,
  recorded_at INTEGER NOT NULL,
  previous    TEXT    NOT NULL,
  hash        TEXT    NOT NULL
);
CREATE TRIGGER audit_is_never_changed BEFORE UPDATE ON audit BEGIN SELECT RAISE(ABORT, 'the audit trail is append-only'); END;
CREATE TRIGGER audit_is_never_deleted BEFORE DELETE ON audit BEGIN SELECT RAISE(ABORT, 'the audit trail is append-only'); END;
