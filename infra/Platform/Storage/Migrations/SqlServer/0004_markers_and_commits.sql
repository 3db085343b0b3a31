CREATE TABLE markers (
  name    NVARCHAR(100) NOT NULL PRIMARY KEY,
  content NVARCHAR(MAX) NOT NULL
);
GO

CREATE TABLE commits (
  id           NVARCHAR(36) NOT NULL PRIMARY KEY,
  committed_at BIGINT       NOT NULL
);
GO
