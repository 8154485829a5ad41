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
CREATE INDEX alarm_received ON alarm (received_at);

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
  motion      TEXT,
  message     BLOB NOT NULL,
  PRIMARY KEY (alarm_id, sequence)
);
CREATE INDEX report_received ON report (received_at);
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

-- state: waiting (for the outcome), then ready and delivered, or skipped, or parked.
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
  answer      TEXT, -- why the destination refused a parked message, in its own words
  payload     BLOB, -- the bytes of a failed try
  FOREIGN KEY (alarm_id, sequence) REFERENCES report (alarm_id, sequence)
);
CREATE INDEX outbox_report ON outbox (alarm_id, sequence);
CREATE INDEX outbox_ready ON outbox (id) WHERE state = 'ready';
CREATE INDEX outbox_parked ON outbox (id) WHERE state = 'parked';

-- What the shadow model made of an alarm's first message.
CREATE TABLE shadow_verdict (
  alarm_id    TEXT PRIMARY KEY REFERENCES alarm (id),
  verdict     TEXT NOT NULL,
  probability DOUBLE PRECISION,
  reason      TEXT NOT NULL,
  model       TEXT NOT NULL
);

-- The paging of one alarm on one paging system, which is named by its address.
CREATE TABLE escalation (
  alarm_id TEXT NOT NULL REFERENCES alarm (id),
  pager    TEXT NOT NULL,
  state    TEXT NOT NULL,
  tier     INTEGER NOT NULL,
  round    INTEGER NOT NULL,
  reached  BOOLEAN NOT NULL,
  text     TEXT NOT NULL,
  priority TEXT NOT NULL,
  due_at   BIGINT NOT NULL, -- when the present round runs out
  idle     BOOLEAN NOT NULL,
  PRIMARY KEY (alarm_id, pager)
);
CREATE INDEX escalation_busy ON escalation (pager) WHERE NOT idle;

CREATE TABLE page (
  id        TEXT PRIMARY KEY,
  alarm_id  TEXT NOT NULL REFERENCES alarm (id),
  pager     TEXT NOT NULL,
  position  INTEGER NOT NULL,
  round     INTEGER NOT NULL,
  recipient TEXT NOT NULL,
  name      TEXT NOT NULL,
  text      TEXT NOT NULL,
  priority  TEXT NOT NULL,
  made_at   BIGINT NOT NULL,
  cancels   TEXT NOT NULL, -- the page that this one withdraws; empty for a call
  status    TEXT NOT NULL
);
CREATE INDEX page_alarm ON page (alarm_id, pager);

-- Each status that a call has had.
CREATE TABLE page_news (
  id        INTEGER PRIMARY KEY,
  alarm_id  TEXT NOT NULL REFERENCES alarm (id),
  page_id   TEXT NOT NULL,
  recipient TEXT NOT NULL,
  status    TEXT NOT NULL,
  heard_at  BIGINT NOT NULL
);
CREATE INDEX page_news_alarm ON page_news (alarm_id);

-- Who is in which bed, from ADT.
CREATE TABLE admission (
  patient   TEXT PRIMARY KEY,
  authority TEXT NOT NULL,
  unit      TEXT NOT NULL,
  room      TEXT NOT NULL,
  bed       TEXT NOT NULL,
  facility  TEXT NOT NULL
);

-- Each version of the policy, dialects, assignments and models that was taken or refused.
CREATE TABLE config_change (
  id         INTEGER PRIMARY KEY,
  changed_at BIGINT NOT NULL,
  subject    TEXT NOT NULL,
  refusal    TEXT NOT NULL, -- empty when it was taken
  content    TEXT NOT NULL
);

-- The hold events of an alarm that a policy could hold, whether it was held or not.
CREATE TABLE sighting (
  id          INTEGER PRIMARY KEY,
  alarm_id    TEXT NOT NULL REFERENCES alarm (id),
  type        TEXT NOT NULL,
  after_ms    BIGINT NOT NULL, -- since the alarm's arrival
  cause       TEXT NOT NULL,
  verdict     TEXT NOT NULL,
  probability DOUBLE PRECISION,
  reason      TEXT NOT NULL,
  model       TEXT NOT NULL
);
CREATE INDEX sighting_alarm ON sighting (alarm_id);
