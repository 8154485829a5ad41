-- What delivery needs to order its queues and to keep a true record.
-- An outbox row's state can now also be filtered, replaced, expired or discarded.

ALTER TABLE outbox ADD COLUMN type TEXT NOT NULL DEFAULT 'change'; -- or repeat, or end
ALTER TABLE outbox ADD COLUMN source_key BIGINT NOT NULL DEFAULT 0; -- a hash of the monitor's id for the alarm
ALTER TABLE outbox ADD COLUMN late_ms BIGINT; -- as the first try told it; 0 for not late
ALTER TABLE outbox ADD COLUMN late_ended BOOLEAN;
ALTER TABLE outbox ADD COLUMN suspect BOOLEAN NOT NULL DEFAULT FALSE; -- rejected again and again
ALTER TABLE outbox ADD COLUMN sent BLOB; -- the bytes that the receiver took, deflated
CREATE INDEX outbox_suspect ON outbox (id) WHERE suspect;
UPDATE outbox SET type = 'end' WHERE state = 'ready' AND sequence > 1 AND EXISTS
  (SELECT 1 FROM report r WHERE r.alarm_id = outbox.alarm_id AND r.sequence = outbox.sequence AND r.ended IS NOT NULL);

-- Of a run of unchanged messages only the last is kept, with their number.
ALTER TABLE report ADD COLUMN repeats INTEGER NOT NULL DEFAULT 0;

ALTER TABLE alarm ADD COLUMN source_id TEXT; -- the monitor's own id, by which a PCD-05 names it
ALTER TABLE alarm ADD COLUMN unrouted BOOLEAN NOT NULL DEFAULT FALSE; -- every pager's route dropped it
CREATE INDEX alarm_source ON alarm (source_id, received_at);
CREATE INDEX alarm_unrouted ON alarm (updated_at) WHERE unrouted;

-- The destinations that an operator has paused.
CREATE TABLE paused (
  destination TEXT PRIMARY KEY
);
