-- Small named values that all processes share, such as whether schemes need approval.
CREATE TABLE markers (
  name    TEXT NOT NULL PRIMARY KEY,
  content TEXT NOT NULL
);

-- Recent transactions, for an engine whose reply to a commit can be lost.
CREATE TABLE commits (
  id           TEXT    NOT NULL PRIMARY KEY,
  committed_at INTEGER NOT NULL
);
