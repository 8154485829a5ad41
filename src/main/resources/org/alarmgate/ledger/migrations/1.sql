-- Columns ending in _at are the gateway's clock, in milliseconds since 1970.
-- The monitor's times (onset, ended, start) are ISO 8601 text.

CREATE TABLE alarm (
  id          TEXT PRIMARY KEY,
  received_at BIGINT NOT NULL,
  updated_at  BIGINT NOT NULL,
  onset       TEXT NOT NULL,
  unit        TEXT NOT NULL,
  bed         TEXT NOT NULL,
  kind        TEXT NOT NULL,
  held_by     TEXT, -- the policy rule's name
  ended       BOOLEAN NOT NULL DEFAULT FALSE
);
CREATE INDEX alarm_updated ON alarm (updated_at);

-- One row for each message about an alarm. The outcome, from decided_at on, is empty while it waits.
CREATE TABLE report (
  alarm_id    TEXT NOT NULL REFERENCES alarm (id),
  sequence    INTEGER NOT NULL,
  received_at BIGINT NOT NULL,
  alarm       TEXT NOT NULL, -- JSON: what was read from the message
  readable    BOOLEAN NOT NULL,
  decided_at  BIGINT,
  verdict     TEXT,
  probability DOUBLE PRECISION,
  reason      TEXT,
  model       TEXT,
  action      TEXT,
  held_ms     BIGINT,
  ended       TEXT,
  message     BLOB NOT NULL,
  PRIMARY KEY (alarm_id, sequence)
);
CREATE INDEX report_undecided ON report (alarm_id) WHERE decided_at IS NULL;

CREATE TABLE strip (
  alarm_id TEXT NOT NULL REFERENCES alarm (id),
  position INTEGER NOT NULL,
  type     TEXT NOT NULL,
  name     TEXT NOT NULL,
  start    TEXT NOT NULL,
  rate_hz  DOUBLE PRECISION NOT NULL,
  samples  BLOB NOT NULL, -- big-endian 32-bit floats in mV or mmHg, NaN where missing
  PRIMARY KEY (alarm_id, position)
);

-- state: waiting (for the outcome), then ready and delivered, or skipped.
CREATE TABLE outbox (
  id          INTEGER PRIMARY KEY,
  destination TEXT NOT NULL,
  role        TEXT NOT NULL,
  alarm_id    TEXT NOT NULL,
  sequence    INTEGER NOT NULL,
  urgency     TEXT NOT NULL,
  received_at BIGINT NOT NULL,
  shadow      BOOLEAN NOT NULL,
  state       TEXT NOT NULL,
  attempts    INTEGER NOT NULL DEFAULT 0,
  tried_at    BIGINT,
  last_error  TEXT,
  payload     BLOB, -- the bytes of a failed try
  FOREIGN KEY (alarm_id, sequence) REFERENCES report (alarm_id, sequence)
);
CREATE INDEX outbox_report ON outbox (alarm_id, sequence);
CREATE INDEX outbox_ready ON outbox (id) WHERE state = 'ready';
