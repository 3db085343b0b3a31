CREATE TABLE bans (
  number       BIGINT        NOT NULL PRIMARY KEY,
  service_date NVARCHAR(10)  NOT NULL,
  ban_id       NVARCHAR(64)  NOT NULL,
  lifted_at    BIGINT        NULL,
  lifted_by    NVARCHAR(100) NULL
);
GO
CREATE INDEX bans_by_date ON bans (service_date);
GO

CREATE TABLE token_carriers (
  token_name NVARCHAR(100) NOT NULL PRIMARY KEY REFERENCES tokens (name),
  carrier    NVARCHAR(MAX) NOT NULL
);
GO
