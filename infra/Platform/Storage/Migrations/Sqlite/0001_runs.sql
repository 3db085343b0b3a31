-- Scenarios, road tables, networks, schemes, plans, decisions and files, each stored once under the hash of its content.
CREATE TABLE documents (
  id   TEXT NOT NULL PRIMARY KEY,
  kind TEXT NOT NULL,
  body BLOB NOT NULL
);

CREATE TABLE runs (
  id         TEXT NOT NULL PRIMARY KEY,
  state      TEXT NOT NULL,
  started_at TEXT NOT NULL,
  ended_at   TEXT NULL,
  reason     TEXT NULL
);

-- What each stage of a run announced. The key is what makes a repeated delivery change nothing.
CREATE TABLE stages (
  run_id       TEXT    NOT NULL REFERENCES runs (id),
  stage        TEXT    NOT NULL,
  message_id   TEXT    NOT NULL,
  message_type TEXT    NOT NULL,
  message      TEXT    NOT NULL,
  is_sent      INTEGER NOT NULL,
  PRIMARY KEY (run_id, stage)
);
