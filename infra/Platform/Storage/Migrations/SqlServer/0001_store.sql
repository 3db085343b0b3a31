-- The SQLite script holds the same tables, and says what they are for.
-- Text is NVARCHAR because Dapper sends strings so, and a VARCHAR key would then be scanned.

CREATE TABLE documents (
  id   NVARCHAR(64)   NOT NULL PRIMARY KEY,
  kind NVARCHAR(40)   NOT NULL,
  body VARBINARY(MAX) NOT NULL
);
GO
CREATE TABLE runs (
  id           NVARCHAR(36)  NOT NULL PRIMARY KEY,
  command      NVARCHAR(MAX) NOT NULL,
  service_date NVARCHAR(10)  NULL,
  state        NVARCHAR(20)  NOT NULL,
  started_at   BIGINT        NOT NULL,
  ended_at     BIGINT        NULL,
  outcome      NVARCHAR(MAX) NULL,
  retry_id     NVARCHAR(36)  NULL
);
GO
CREATE INDEX runs_by_state ON runs (state);
GO
CREATE TABLE steps (
  id         NVARCHAR(36)  NOT NULL PRIMARY KEY,
  run_id     NVARCHAR(36)  NOT NULL REFERENCES runs (id),
  queue      NVARCHAR(40)  NOT NULL,
  message    NVARCHAR(MAX) NOT NULL,
  trace      NVARCHAR(MAX) NULL,
  state      NVARCHAR(20)  NOT NULL,
  holder     NVARCHAR(400) NOT NULL,
  created_at BIGINT        NOT NULL,
  due_at     BIGINT        NOT NULL,
  waited     BIGINT        NOT NULL,
  attempts   BIGINT        NOT NULL,
  answer     NVARCHAR(MAX) NULL
);
GO
CREATE INDEX steps_by_run ON steps (run_id);
GO
CREATE INDEX steps_by_state ON steps (state, queue, due_at);
GO
CREATE TABLE setups (
  version  BIGINT       NOT NULL PRIMARY KEY,
  setup_id NVARCHAR(64) NOT NULL
);
GO
CREATE TABLE feeds (
  service_date NVARCHAR(10) NOT NULL,
  revision     BIGINT       NOT NULL,
  feed_id      NVARCHAR(64) NOT NULL,
  run_id       NVARCHAR(36) NULL,
  is_published BIGINT       NOT NULL,
  PRIMARY KEY (service_date, revision)
);
GO
CREATE TABLE receipts (
  id          NVARCHAR(64) NOT NULL PRIMARY KEY,
  is_accepted BIGINT       NOT NULL
);
GO
CREATE TABLE roads (
  topic NVARCHAR(32)  NOT NULL,
  place NVARCHAR(32)  NOT NULL,
  facts NVARCHAR(MAX) NOT NULL,
  PRIMARY KEY (topic, place)
);
GO
CREATE TABLE surveys (
  files_id    NVARCHAR(64)  NOT NULL PRIMARY KEY,
  file_name   NVARCHAR(MAX) NOT NULL,
  synopsis    NVARCHAR(MAX) NOT NULL,
  received_at BIGINT        NOT NULL
);
GO
CREATE TABLE alerts (
  id           NVARCHAR(120) NOT NULL PRIMARY KEY,
  kind         NVARCHAR(40)  NOT NULL,
  service_date NVARCHAR(10)  NULL,
  run_id       NVARCHAR(36)  NULL,
  message      NVARCHAR(MAX) NOT NULL,
  raised_at    BIGINT        NOT NULL,
  is_logged    BIGINT        NOT NULL,
  post_at      BIGINT        NULL,
  cleared_at   BIGINT        NULL
);
GO
CREATE TABLE audit (
  number      BIGINT       NOT NULL PRIMARY KEY,
  run_id      NVARCHAR(36) NOT NULL UNIQUE,
  record_id   NVARCHAR(64) NOT NULL,
  recorded_at BIGINT       NOT NULL,
  previous    NVARCHAR(64) NOT NULL,
  hash        NVARCHAR(64) NOT NULL
);
GO
CREATE TRIGGER audit_is_append_only ON audit INSTEAD OF UPDATE, DELETE AS
BEGIN
  THROW 50001, 'the audit trail is append-only', 1;
END;
GO
