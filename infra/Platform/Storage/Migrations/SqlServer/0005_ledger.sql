CREATE TABLE postings (
  number       BIGINT         NOT NULL PRIMARY KEY,
  service_date NVARCHAR(10)   NOT NULL,
  booked_on    NVARCHAR(10)   NOT NULL,
  posting_id   NVARCHAR(64)   NOT NULL,
  entries      BIGINT         NOT NULL,
  held         BIGINT         NOT NULL,
  numbers      VARBINARY(MAX) NOT NULL
);
GO
CREATE INDEX postings_by_date ON postings (service_date);
GO

CREATE TABLE closings (
  number     BIGINT       NOT NULL PRIMARY KEY,
  last_date  NVARCHAR(10) NOT NULL,
  closing_id NVARCHAR(64) NOT NULL
);
GO

CREATE TRIGGER postings_are_append_only ON postings INSTEAD OF UPDATE, DELETE AS
BEGIN
  THROW 50002, 'the ledger is append-only', 1;
END;
GO
