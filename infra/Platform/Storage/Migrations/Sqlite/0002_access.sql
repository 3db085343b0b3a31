-- Only hashes are kept, so a copy of the store lets nobody in. A revoked token keeps its row, and so its name.
CREATE TABLE tokens (
  name       TEXT    NOT NULL PRIMARY KEY,
  hash       TEXT    NOT NULL UNIQUE,
  roles      TEXT    NOT NULL,
  created_at INTEGER NOT NULL,
  revoked_at INTEGER NULL
);

CREATE TABLE sessions (
  hash       TEXT    NOT NULL PRIMARY KEY,
  token_name TEXT    NOT NULL REFERENCES tokens (name),
  expires_at INTEGER NOT NULL
);

-- The service dates on which a survey saw loads.
CREATE TABLE survey_dates (
  service_date TEXT NOT NULL,
  files_id     TEXT NOT NULL REFERENCES surveys (files_id),
  PRIMARY KEY (service_date, files_id)
);
