-- Finds the few runs of one kind, such as those that propose a tariff, without reading every run's command.
CREATE TABLE run_labels (
  label  TEXT NOT NULL,
  run_id TEXT NOT NULL,
  PRIMARY KEY (label, run_id)
);
INSERT INTO run_labels (label, run_id) SELECT 'tariff', id FROM runs WHERE command LIKE '%"proposal":{%';
