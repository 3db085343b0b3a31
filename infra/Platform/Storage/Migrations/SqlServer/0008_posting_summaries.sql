CREATE TABLE posting_summaries (
  number  BIGINT        NOT NULL PRIMARY KEY,
  summary NVARCHAR(MAX) NOT NULL,
  words   NVARCHAR(MAX) NOT NULL
);
GO
