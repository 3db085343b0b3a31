-- Small named values that all processes share, such as whether schemes need approval.
CREATE TABLE markers (
  name    TEXT NOT NULL PRIMARY KEY,
  content TEXT NOT NULL
);
