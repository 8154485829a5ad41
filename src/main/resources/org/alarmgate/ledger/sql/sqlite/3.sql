-- What the nodes of a cluster share. Times here are the database's clock, which is the cluster's.

-- A hash of the alarm's bed. Its shard is this modulo the number of shards.
ALTER TABLE alarm ADD COLUMN slot INTEGER NOT NULL DEFAULT 0;
CREATE INDEX alarm_slot ON alarm (slot, updated_at);
CREATE INDEX alarm_open ON alarm (updated_at) WHERE NOT ended;

-- One row for each Kafka partition. Only the holder of the present epoch may write for it.
CREATE TABLE shard (
  number INTEGER NOT NULL UNIQUE,
  epoch  BIGINT NOT NULL,
  holder TEXT NOT NULL
);

-- Each alarm envelope that has been stored. A resend or a probe leads to no alarm.
CREATE TABLE receipt (
  id        TEXT PRIMARY KEY,
  node      TEXT NOT NULL,
  digest    TEXT NOT NULL,
  posted_at BIGINT NOT NULL,
  alarm_id  TEXT REFERENCES alarm (id),
  sequence  INTEGER
);
CREATE INDEX receipt_digest ON receipt (digest);
CREATE INDEX receipt_alarm ON receipt (alarm_id);

-- On a node's own disk: the envelopes that it has acknowledged, until every pager has them.
CREATE TABLE spool (
  id     INTEGER PRIMARY KEY,
  letter TEXT NOT NULL UNIQUE,
  slot   INTEGER NOT NULL,
  bytes  BLOB NOT NULL
);

-- The status that each run of a node last published.
CREATE TABLE node (
  id       TEXT PRIMARY KEY,
  heard_at BIGINT NOT NULL,
  bulletin BLOB NOT NULL
);

-- Commands for another node: the addressee is a node's id, or a shard's number.
CREATE TABLE errand (
  id        INTEGER PRIMARY KEY,
  addressee TEXT NOT NULL,
  made_at   BIGINT NOT NULL,
  content   BLOB NOT NULL
);

-- Recent ADT messages in the order of their effect, from which each node keeps its census current.
CREATE TABLE movement (
  number  BIGINT PRIMARY KEY,
  content BLOB NOT NULL
);

-- The assignments as last put through the API, for the other nodes.
CREATE TABLE roster (
  changed_at BIGINT NOT NULL,
  csv        BLOB NOT NULL
);
