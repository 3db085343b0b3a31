CREATE TABLE tokens (
  name       NVARCHAR(100) NOT NULL PRIMARY KEY,
  hash       NVARCHAR(64)  NOT NULL UNIQUE,
  roles      NVARCHAR(200) NOT NULL,
  created_at BIGINT        NOT NULL,
  revoked_at BIGINT        NULL
);
GO

CREATE TABLE sessions (
  hash       NVARCHAR(64)  NOT NULL PRIMARY KEY,
  token_name NVARCHAR(100) NOT NULL REFERENCES tokens (name),
  expires_at BIGINT        NOT NULL
);
GO

CREATE TABLE survey_dates (
  service_date NVARCHAR(10) NOT NULL,
  files_id     NVARCHAR(64) NOT NULL REFERENCES surveys (files_id),
  PRIMARY KEY (service_date, files_id)
);
GO
