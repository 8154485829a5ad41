-- All of a patient's identifiers, and the alarms that an EHR has but not yet in a patient's chart.

-- Two authorities may give out the same number, so it is no longer the key.
ALTER TABLE admission RENAME TO admission_4;
CREATE TABLE admission (
  patient     TEXT NOT NULL,
  authority   TEXT NOT NULL,
  unit        TEXT NOT NULL,
  room        TEXT NOT NULL,
  bed         TEXT NOT NULL,
  facility    TEXT NOT NULL,
  identifiers TEXT NOT NULL DEFAULT '' -- JSON; empty if patient and authority are all that is known
);
INSERT INTO admission (patient, authority, unit, room, bed, facility)
  SELECT patient, authority, unit, room, bed, facility FROM admission_4 ORDER BY rowid;
DROP TABLE admission_4;
CREATE INDEX admission_patient ON admission (patient);

-- Set only on the last message of an alarm that a destination has taken.
ALTER TABLE outbox ADD COLUMN unlinked TEXT; -- why it refers to no Patient or no Encounter
ALTER TABLE outbox ADD COLUMN unlinked_key TEXT; -- the same for all that one lookup would link
CREATE INDEX outbox_unlinked ON outbox (destination, unlinked_key, id, unlinked) WHERE unlinked IS NOT NULL;
