CREATE TABLE driver_reports (
  service_date NVARCHAR(10)  NOT NULL,
  truck_key    NVARCHAR(36)  NOT NULL,
  number       BIGINT        NOT NULL,
  report       NVARCHAR(MAX) NOT NULL,
  received_at  BIGINT        NOT NULL,
  PRIMARY KEY (service_date, truck_key, number)
);
GO
