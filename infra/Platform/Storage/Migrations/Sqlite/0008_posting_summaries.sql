-- What lists and totals need of each posting, so that they need not read it. All of it can be worked out from the postings.
CREATE TABLE posting_summaries (
  number  INTEGER NOT NULL PRIMARY KEY,
  summary TEXT    NOT NULL,
  -- The numbers, trucks and sites of its tickets, a line each, for searching.
  words   TEXT    NOT NULL
);
