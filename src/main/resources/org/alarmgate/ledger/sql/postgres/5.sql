-- Format 5 on PostgreSQL. ../sqlite/5.sql makes the same tables, and says what they hold.

ALTER TABLE admission DROP CONSTRAINT admission_pkey;
ALTER TABLE admission ADD PRIMARY KEY (rowid);
ALTER TABLE admission ADD COLUMN identifiers TEXT COLLATE "C" NOT NULL DEFAULT '';
CREATE INDEX admission_patient ON admission (patient);

ALTER TABLE outbox ADD COLUMN unlinked TEXT COLLATE "C";
ALTER TABLE outbox ADD COLUMN unlinked_key TEXT COLLATE "C";
CREATE INDEX outbox_unlinked ON outbox (destination, unlinked_key, id, unlinked) WHERE unlinked IS NOT NULL;
