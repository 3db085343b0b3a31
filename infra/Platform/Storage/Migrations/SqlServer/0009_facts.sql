CREATE TABLE facts (
  number        BIGINT        NOT NULL PRIMARY KEY,
  service_date  NVARCHAR(10)  NOT NULL,
  fact_id       NVARCHAR(64)  NOT NULL,
  feed_revision BIGINT        NULL,
  withdrawn_at  BIGINT        NULL,
  withdrawn_by  NVARCHAR(100) NULL
);
GO
CREATE INDEX facts_by_date ON facts (service_date);
GO

INSERT INTO facts (number, service_date, fact_id, withdrawn_at, withdrawn_by) SELECT number, service_date, ban_id, lifted_at, lifted_by FROM bans;
GO
DROP TABLE bans;
GO

UPDATE steps SET state = 'waiting', due_at = 0, attempts = 0 WHERE queue = 'network-builder' AND run_id IN (
  SELECT run_id FROM steps WHERE state <> 'done' AND message LIKE '{"NetworkBuilt":%"amendment":{%');
GO
DELETE FROM steps WHERE state <> 'done' AND message LIKE '{"NetworkBuilt":%"amendment":{%';
GO
