-- What people have added to each service date: bans, breakdowns, closures and so on. A fact that is withdrawn keeps its row.
CREATE TABLE facts (
  number        INTEGER NOT NULL PRIMARY KEY,
  service_date  TEXT    NOT NULL,
  fact_id       TEXT    NOT NULL,
  -- Set if the fact is that this revision's feed is withdrawn.
  feed_revision INTEGER NULL,
  withdrawn_at  INTEGER NULL,
  withdrawn_by  TEXT    NULL
);
CREATE INDEX facts_by_date ON facts (service_date);

INSERT INTO facts (number, service_date, fact_id, withdrawn_at, withdrawn_by) SELECT number, service_date, ban_id, lifted_at, lifted_by FROM bans;
DROP TABLE bans;

-- The network of an older release lacks what a replan now needs, so an unfinished replan builds its own again.
UPDATE steps SET state = 'waiting', due_at = 0, attempts = 0 WHERE queue = 'network-builder' AND run_id IN (
  SELECT run_id FROM steps WHERE state <> 'done' AND message LIKE '{"NetworkBuilt":%"amendment":{%');
DELETE FROM steps WHERE state <> 'done' AND message LIKE '{"NetworkBuilt":%"amendment":{%';
