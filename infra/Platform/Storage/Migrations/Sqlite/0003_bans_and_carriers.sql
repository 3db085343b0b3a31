-- The bans that were added for one date, beside the setup's own. A lifted ban keeps its row.
CREATE TABLE bans (
  number       INTEGER NOT NULL PRIMARY KEY,
  service_date TEXT    NOT NULL,
  ban_id       TEXT    NOT NULL,
  lifted_at    INTEGER NULL,
  lifted_by    TEXT    NULL
);
CREATE INDEX bans_by_date ON bans (service_date);

-- A token with a row here is limited to that carrier's orders.
CREATE TABLE token_carriers (
  token_name TEXT NOT NULL PRIMARY KEY REFERENCES tokens (name),
  carrier    TEXT NOT NULL
);
