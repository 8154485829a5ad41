-- Format 4 on PostgreSQL. ../sqlite/4.sql makes the same tables, and says what they hold.

ALTER TABLE outbox ADD COLUMN type TEXT COLLATE "C" NOT NULL DEFAULT 'change';
ALTER TABLE outbox ADD COLUMN source_key BIGINT NOT NULL DEFAULT 0;
ALTER TABLE outbox ADD COLUMN late_ms BIGINT;
ALTER TABLE outbox ADD COLUMN late_ended BOOLEAN;
ALTER TABLE outbox ADD COLUMN suspect BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE outbox ADD COLUMN sent BYTEA;
CREATE INDEX outbox_suspect ON outbox (id) WHERE suspect;
UPDATE outbox SET type = 'end' WHERE state = 'ready' AND sequence > 1 AND EXISTS
  (SELECT 1 FROM report r WHERE r.alarm_id = outbox.alarm_id AND r.sequence = outbox.sequence AND r.ended IS NOT NULL);

ALTER TABLE report ADD COLUMN repeats BIGINT NOT NULL DEFAULT 0;

ALTER TABLE alarm ADD COLUMN source_id TEXT COLLATE "C";
ALTER TABLE alarm ADD COLUMN unrouted BOOLEAN NOT NULL DEFAULT FALSE;
CREATE INDEX alarm_source ON alarm (source_id, received_at);
CREATE INDEX alarm_unrouted ON alarm (updated_at) WHERE unrouted;

CREATE TABLE paused (
  destination TEXT COLLATE "C" PRIMARY KEY
);
