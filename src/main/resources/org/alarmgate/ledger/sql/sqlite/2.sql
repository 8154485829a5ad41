-- What the console searches and counts. Triggers keep it, so it commits with the alarm itself.

CREATE TABLE place (
  id   INTEGER PRIMARY KEY,
  unit TEXT NOT NULL,
  bed  TEXT NOT NULL UNIQUE -- as alarm.bed; it names a bed only if it has a ^
);

-- A narrow row for each alarm's first outcome, in order of arrival: a search reads nothing else.
-- The key is not called alarm_id, since retention would look for it here with no index.
CREATE TABLE fact (
  received_at BIGINT NOT NULL,
  id          TEXT NOT NULL,
  place       INTEGER NOT NULL,
  kind        TEXT NOT NULL,
  verdict     TEXT NOT NULL,
  action      TEXT NOT NULL,
  probability DOUBLE PRECISION,
  held_ms     BIGINT NOT NULL,
  PRIMARY KEY (received_at, id)
) WITHOUT ROWID;
CREATE INDEX fact_place ON fact (place, received_at, id, kind, verdict, action);
CREATE INDEX fact_sort ON fact (kind, verdict, action, received_at, id, place);

-- From an alarm's arrival until a page of it was first accepted.
CREATE TABLE response (
  alarm_id TEXT PRIMARY KEY REFERENCES alarm (id),
  after_ms BIGINT NOT NULL
) WITHOUT ROWID;

-- The statistics (tally_*) name no patient, and outlive their alarms. A day counts UTC days since 1970.
CREATE TABLE tally_bed (
  day      INTEGER NOT NULL,
  place    INTEGER NOT NULL,
  alarms   INTEGER NOT NULL,
  doubtful INTEGER NOT NULL, -- likely-false
  avoided  INTEGER NOT NULL,
  PRIMARY KEY (day, place)
) WITHOUT ROWID;

CREATE TABLE tally_kind (
  day       INTEGER NOT NULL,
  unit      TEXT NOT NULL,
  kind      TEXT NOT NULL,
  alarms    INTEGER NOT NULL,
  doubtful  INTEGER NOT NULL,
  unscored  INTEGER NOT NULL,
  avoided   INTEGER NOT NULL,
  delayed   INTEGER NOT NULL,
  scores    INTEGER NOT NULL, -- how many have a probability
  score_sum DOUBLE PRECISION NOT NULL,
  PRIMARY KEY (day, unit, kind)
) WITHOUT ROWID;

-- Half hours, since some time zones are offset by one.
CREATE TABLE tally_clock (
  half_hour INTEGER NOT NULL,
  unit      TEXT NOT NULL,
  alarms    INTEGER NOT NULL,
  PRIMARY KEY (half_hour, unit)
) WITHOUT ROWID;

CREATE TABLE tally_burst (
  ten_minutes INTEGER NOT NULL,
  place       INTEGER NOT NULL,
  alarms      INTEGER NOT NULL,
  PRIMARY KEY (ten_minutes, place)
) WITHOUT ROWID;
CREATE INDEX flood ON tally_burst (ten_minutes, place, alarms) WHERE alarms >= 10;

-- Histograms of waits. The measure is 'delay', or the priority of the alarms that were answered.
CREATE TABLE tally_wait (
  measure  TEXT NOT NULL,
  day      INTEGER NOT NULL,
  unit     TEXT NOT NULL,
  bin      INTEGER NOT NULL,
  alarms   INTEGER NOT NULL,
  sum_ms   BIGINT NOT NULL,
  worst_ms BIGINT NOT NULL,
  PRIMARY KEY (measure, day, unit, bin)
) WITHOUT ROWID;

CREATE TRIGGER fact_made AFTER UPDATE OF decided_at ON report
WHEN (NEW.sequence = 1 AND OLD.decided_at IS NULL)
BEGIN
  INSERT INTO place (unit, bed) SELECT unit, bed FROM alarm WHERE id = NEW.alarm_id
    ON CONFLICT DO NOTHING;
  INSERT INTO fact
    SELECT a.received_at, a.id, p.id, a.kind, NEW.verdict, NEW.action, NEW.probability, NEW.held_ms
    FROM alarm a JOIN place p ON p.bed = a.bed WHERE a.id = NEW.alarm_id;
END;

CREATE TRIGGER fact_counted AFTER INSERT ON fact
BEGIN
  INSERT INTO tally_bed
    VALUES (NEW.received_at / 86400000, NEW.place, 1, CAST(NEW.verdict = 'likely-false' AS INT),
      CAST(NEW.action = 'suppressed' AS INT))
    ON CONFLICT (day, place) DO UPDATE SET
      alarms = tally_bed.alarms + 1,
      doubtful = tally_bed.doubtful + excluded.doubtful,
      avoided = tally_bed.avoided + excluded.avoided;
  INSERT INTO tally_kind
    SELECT NEW.received_at / 86400000, unit, NEW.kind, 1, CAST(NEW.verdict = 'likely-false' AS INT),
      CAST(NEW.verdict = 'unscored' AS INT), CAST(NEW.action = 'suppressed' AS INT),
      CAST(NEW.action = 'delayed' AS INT), CAST(NEW.probability IS NOT NULL AS INT), COALESCE(NEW.probability, 0)
    FROM place WHERE id = NEW.place
    ON CONFLICT (day, unit, kind) DO UPDATE SET
      alarms = tally_kind.alarms + 1,
      doubtful = tally_kind.doubtful + excluded.doubtful,
      unscored = tally_kind.unscored + excluded.unscored,
      avoided = tally_kind.avoided + excluded.avoided,
      delayed = tally_kind.delayed + excluded.delayed,
      scores = tally_kind.scores + excluded.scores,
      score_sum = tally_kind.score_sum + excluded.score_sum;
  INSERT INTO tally_clock SELECT NEW.received_at / 1800000, unit, 1 FROM place WHERE id = NEW.place
    ON CONFLICT (half_hour, unit) DO UPDATE SET alarms = tally_clock.alarms + 1;
  INSERT INTO tally_burst VALUES (NEW.received_at / 600000, NEW.place, 1)
    ON CONFLICT (ten_minutes, place) DO UPDATE SET alarms = tally_burst.alarms + 1;
  INSERT INTO tally_wait
    SELECT 'delay', NEW.received_at / 86400000, unit, NEW.held_ms / 250, 1, NEW.held_ms, NEW.held_ms
    FROM place WHERE id = NEW.place AND NEW.action = 'delayed'
    ON CONFLICT (measure, day, unit, bin) DO UPDATE SET
      alarms = tally_wait.alarms + 1,
      sum_ms = tally_wait.sum_ms + excluded.sum_ms,
      worst_ms = MAX(tally_wait.worst_ms, excluded.worst_ms);
END;

CREATE TRIGGER fact_pruned AFTER DELETE ON alarm
BEGIN
  DELETE FROM fact WHERE received_at = OLD.received_at AND id = OLD.id;
  DELETE FROM tally_burst WHERE ten_minutes = OLD.received_at / 600000 AND alarms < 10
    AND place = (SELECT id FROM place WHERE bed = OLD.bed);
END;

CREATE TRIGGER response_made AFTER INSERT ON page_news WHEN (NEW.status = 'Accepted')
BEGIN
  INSERT INTO response SELECT id, MAX(0, NEW.heard_at - received_at) FROM alarm WHERE id = NEW.alarm_id
    ON CONFLICT DO NOTHING;
END;

-- Bins of 5 s up to a minute, and of 30 s from then on.
CREATE TRIGGER response_counted AFTER INSERT ON response
BEGIN
  INSERT INTO tally_wait
    SELECT json_extract(r.alarm, '$.priority'), a.received_at / 86400000, a.unit,
      MIN(NEW.after_ms / 5000, 10 + NEW.after_ms / 30000), 1, NEW.after_ms, NEW.after_ms
    FROM alarm a JOIN report r ON r.alarm_id = a.id AND r.sequence = 1 WHERE a.id = NEW.alarm_id
    ON CONFLICT (measure, day, unit, bin) DO UPDATE SET
      alarms = tally_wait.alarms + 1,
      sum_ms = tally_wait.sum_ms + excluded.sum_ms,
      worst_ms = MAX(tally_wait.worst_ms, excluded.worst_ms);
END;

-- The alarms of a ledger that is being upgraded.
INSERT INTO place (unit, bed) SELECT MIN(unit), bed FROM alarm GROUP BY bed;
INSERT INTO fact
  SELECT a.received_at, a.id, p.id, a.kind, r.verdict, r.action, r.probability, r.held_ms
  FROM alarm a JOIN place p ON p.bed = a.bed JOIN report r ON r.alarm_id = a.id AND r.sequence = 1
  WHERE r.decided_at IS NOT NULL ORDER BY a.received_at;
INSERT INTO response
  SELECT a.id, MAX(0, MIN(n.heard_at) - a.received_at) FROM page_news n JOIN alarm a ON a.id = n.alarm_id
  WHERE n.status = 'Accepted' GROUP BY a.id;

-- A clinician's last word on an alarm. Retention keeps the alarms that have one.
CREATE TABLE review (
  alarm_id    TEXT PRIMARY KEY REFERENCES alarm (id),
  mark        TEXT NOT NULL,
  reviewer    TEXT NOT NULL,
  reviewed_at BIGINT NOT NULL,
  record      TEXT NOT NULL -- its name in exports: random, so that it leads back to nothing
);

-- Who saw or changed what. It outlives the alarms that it names.
CREATE TABLE audit (
  id      INTEGER PRIMARY KEY,
  done_at BIGINT NOT NULL,
  who     TEXT NOT NULL,
  action  TEXT NOT NULL,
  subject TEXT NOT NULL,
  detail  TEXT NOT NULL
);
CREATE INDEX audit_subject ON audit (subject);
CREATE INDEX audit_who ON audit (who);
