CREATE TABLE run_labels (
  label  NVARCHAR(40) NOT NULL,
  run_id NVARCHAR(36) NOT NULL,
  PRIMARY KEY (label, run_id)
);
GO
INSERT INTO run_labels (label, run_id) SELECT 'tariff', id FROM runs WHERE command LIKE '%"proposal":{%';
GO
