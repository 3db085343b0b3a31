-- Each tap on a driver's page, numbered within its truck's day. No row is changed: a later one undoes a mistake.
-- A truck's name may be of any length and differ from another only in case, so the key holds its hash.
CREATE TABLE driver_reports (
  service_date TEXT    NOT NULL,
  truck_key    TEXT    NOT NULL,
  number       INTEGER NOT NULL,
  report       TEXT    NOT NULL,
  received_at  INTEGER NOT NULL,
  PRIMARY KEY (service_date, truck_key, number)
);
