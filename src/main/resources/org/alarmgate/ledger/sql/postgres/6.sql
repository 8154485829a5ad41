-- Format 6 on PostgreSQL. ../sqlite/6.sql makes the same tables, and says what they hold.

CREATE TABLE zone_offset (
  since_at  BIGINT PRIMARY KEY,
  offset_ms BIGINT NOT NULL,
  recounted BOOLEAN NOT NULL
);

ALTER TABLE alarm ADD COLUMN counted BOOLEAN NOT NULL DEFAULT TRUE;
ALTER TABLE fact ADD COLUMN counted BOOLEAN NOT NULL DEFAULT TRUE;
ALTER TABLE fact ADD COLUMN offset_ms BIGINT NOT NULL DEFAULT 0;
ALTER TABLE tally_bed ADD COLUMN monitored BOOLEAN NOT NULL DEFAULT FALSE;
CREATE INDEX alarm_bed ON alarm (bed, received_at);

CREATE VIEW response_wait AS
  SELECT a.id, a.received_at, a.unit, a.counted, s.after_ms, substring(r.alarm FROM '"priority":"([a-z]*)"') AS measure,
    LEAST(s.after_ms / 5000, 10 + s.after_ms / 30000) AS bin
  FROM response s JOIN alarm a ON a.id = s.alarm_id JOIN report r ON r.alarm_id = a.id AND r.sequence = 1;

CREATE VIEW wait_change AS
  SELECT 0 AS sign, measure, day, unit, bin, sum_ms AS wait_ms FROM tally_wait WHERE FALSE;
CREATE VIEW tally_change AS
  SELECT 0 AS sign, id, received_at AS day, place, kind, verdict, action, probability, held_ms
  FROM fact WHERE FALSE;

CREATE FUNCTION wait_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO tally_wait
    VALUES (NEW.measure, NEW.day, NEW.unit, NEW.bin, NEW.sign, NEW.sign * NEW.wait_ms, NEW.wait_ms)
    ON CONFLICT (measure, day, unit, bin) DO UPDATE SET
      alarms = tally_wait.alarms + excluded.alarms,
      sum_ms = tally_wait.sum_ms + excluded.sum_ms,
      worst_ms = GREATEST(tally_wait.worst_ms, excluded.worst_ms);
  RETURN NEW;
END $$;
CREATE TRIGGER wait_changed INSTEAD OF INSERT ON wait_change FOR EACH ROW
  EXECUTE FUNCTION wait_changed();

CREATE FUNCTION tally_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO tally_bed (day, place, alarms, doubtful, avoided)
    VALUES (NEW.day, NEW.place, NEW.sign, NEW.sign * CAST(NEW.verdict = 'likely-false' AS INT),
      NEW.sign * CAST(NEW.action = 'suppressed' AS INT))
    ON CONFLICT (day, place) DO UPDATE SET
      alarms = tally_bed.alarms + excluded.alarms,
      doubtful = tally_bed.doubtful + excluded.doubtful,
      avoided = tally_bed.avoided + excluded.avoided;
  INSERT INTO tally_kind
    SELECT NEW.day, unit, NEW.kind, NEW.sign, NEW.sign * CAST(NEW.verdict = 'likely-false' AS INT),
      NEW.sign * CAST(NEW.verdict = 'unscored' AS INT), NEW.sign * CAST(NEW.action = 'suppressed' AS INT),
      NEW.sign * CAST(NEW.action = 'delayed' AS INT), NEW.sign * CAST(NEW.probability IS NOT NULL AS INT),
      NEW.sign * COALESCE(NEW.probability, 0)
    FROM place WHERE id = NEW.place
    ON CONFLICT (day, unit, kind) DO UPDATE SET
      alarms = tally_kind.alarms + excluded.alarms,
      doubtful = tally_kind.doubtful + excluded.doubtful,
      unscored = tally_kind.unscored + excluded.unscored,
      avoided = tally_kind.avoided + excluded.avoided,
      delayed = tally_kind.delayed + excluded.delayed,
      scores = tally_kind.scores + excluded.scores,
      score_sum = tally_kind.score_sum + excluded.score_sum;
  INSERT INTO wait_change
    SELECT NEW.sign, 'delay', NEW.day, unit, NEW.held_ms / 250, NEW.held_ms
    FROM place WHERE id = NEW.place AND NEW.action = 'delayed';
  INSERT INTO wait_change
    SELECT NEW.sign, measure, NEW.day, unit, bin, after_ms FROM response_wait WHERE id = NEW.id;
  RETURN NEW;
END $$;
CREATE TRIGGER tally_changed INSTEAD OF INSERT ON tally_change FOR EACH ROW
  EXECUTE FUNCTION tally_changed();

CREATE OR REPLACE FUNCTION fact_made() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO place (unit, bed) SELECT unit, bed FROM alarm WHERE id = NEW.alarm_id
    ON CONFLICT DO NOTHING;
  INSERT INTO fact
    SELECT a.received_at, a.id, p.id, a.kind, COALESCE(s.verdict, NEW.verdict), NEW.action,
      CASE WHEN s.id IS NULL THEN NEW.probability ELSE s.probability END, NEW.held_ms, a.counted,
      COALESCE((SELECT offset_ms FROM zone_offset WHERE since_at <= a.received_at ORDER BY since_at DESC LIMIT 1), 0)
    FROM alarm a JOIN place p ON p.bed = a.bed
    LEFT JOIN sighting s ON s.alarm_id = a.id AND s.type = 'judged' AND NEW.action != 'forwarded'
    WHERE a.id = NEW.alarm_id ORDER BY s.id LIMIT 1;
  RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION fact_counted() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO tally_change
    SELECT 1, NEW.id, (NEW.received_at + NEW.offset_ms) / 86400000, NEW.place, NEW.kind,
      NEW.verdict, NEW.action, NEW.probability, NEW.held_ms WHERE NEW.counted;
  INSERT INTO tally_clock
    SELECT NEW.received_at / 1800000, unit, 1 FROM place WHERE id = NEW.place AND NEW.counted
    ON CONFLICT (half_hour, unit) DO UPDATE SET alarms = tally_clock.alarms + 1;
  RETURN NULL;
END $$;

CREATE FUNCTION fact_recounted() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO tally_change
    SELECT -1, OLD.id, (OLD.received_at + OLD.offset_ms) / 86400000, OLD.place, OLD.kind,
      OLD.verdict, OLD.action, OLD.probability, OLD.held_ms WHERE OLD.counted;
  INSERT INTO tally_change
    SELECT 1, NEW.id, (NEW.received_at + NEW.offset_ms) / 86400000, NEW.place, NEW.kind,
      NEW.verdict, NEW.action, NEW.probability, NEW.held_ms WHERE NEW.counted;
  RETURN NULL;
END $$;
CREATE TRIGGER fact_recounted AFTER UPDATE ON fact FOR EACH ROW
  EXECUTE FUNCTION fact_recounted();

CREATE OR REPLACE FUNCTION fact_pruned() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM fact WHERE received_at = OLD.received_at AND id = OLD.id;
  RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION response_counted() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO wait_change
    SELECT 1, w.measure, (f.received_at + f.offset_ms) / 86400000, w.unit, w.bin, w.after_ms
    FROM response_wait w JOIN fact f ON f.received_at = w.received_at AND f.id = w.id
    WHERE w.id = NEW.alarm_id AND f.counted;
  RETURN NULL;
END $$;

CREATE TABLE tally_flood (
  bed      TEXT COLLATE "C" NOT NULL,
  start_at BIGINT NOT NULL,
  end_at   BIGINT NOT NULL,
  unit     TEXT COLLATE "C" NOT NULL,
  alarms   BIGINT NOT NULL,
  PRIMARY KEY (bed, start_at)
);

CREATE FUNCTION flood_counted() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO tally_flood
    SELECT NEW.bed, COALESCE(f.start_at, tenth.received_at), NEW.received_at, NEW.unit,
      COALESCE(f.alarms + 1 + (SELECT COUNT(*) FROM alarm
        WHERE bed = NEW.bed AND received_at > f.end_at AND counted AND id != NEW.id), 10)
    FROM (SELECT received_at FROM alarm
      WHERE bed = NEW.bed AND received_at BETWEEN NEW.received_at - 600000 AND NEW.received_at AND counted
      ORDER BY received_at DESC LIMIT 1 OFFSET 9) tenth
    LEFT JOIN (SELECT * FROM tally_flood WHERE bed = NEW.bed ORDER BY start_at DESC LIMIT 1) f
      ON f.end_at >= tenth.received_at
    WHERE TRUE
    ON CONFLICT (bed, start_at) DO UPDATE SET
      end_at = GREATEST(tally_flood.end_at, excluded.end_at), alarms = excluded.alarms;
  RETURN NULL;
END $$;
CREATE TRIGGER flood_counted AFTER INSERT ON alarm FOR EACH ROW WHEN (NEW.counted AND NEW.bed LIKE '%^%')
  EXECUTE FUNCTION flood_counted();

CREATE TABLE alarm_key (
  alarm_id TEXT COLLATE "C" NOT NULL REFERENCES alarm (id),
  sequence BIGINT NOT NULL,
  value    TEXT COLLATE "C" NOT NULL,
  PRIMARY KEY (alarm_id, sequence, value)
);

CREATE TABLE review_mark (
  id        BIGINT GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY,
  alarm_id  TEXT COLLATE "C" NOT NULL REFERENCES alarm (id),
  reviewer  TEXT COLLATE "C" NOT NULL,
  mark      TEXT COLLATE "C" NOT NULL,
  marked_at BIGINT NOT NULL,
  blind     BOOLEAN NOT NULL
);
CREATE INDEX review_mark_alarm ON review_mark (alarm_id);

CREATE TABLE review_skip (
  alarm_id TEXT COLLATE "C" NOT NULL REFERENCES alarm (id),
  reviewer TEXT COLLATE "C" NOT NULL,
  PRIMARY KEY (alarm_id, reviewer)
);

CREATE TABLE review_request (
  alarm_id TEXT COLLATE "C" PRIMARY KEY REFERENCES alarm (id)
);

CREATE TABLE audit_alarm (
  alarm TEXT COLLATE "C" NOT NULL,
  audit BIGINT NOT NULL,
  PRIMARY KEY (alarm, audit)
);

CREATE TABLE console_session (
  digest     TEXT COLLATE "C" PRIMARY KEY,
  csrf       TEXT COLLATE "C" NOT NULL,
  who        TEXT COLLATE "C" NOT NULL,
  roles      TEXT COLLATE "C" NOT NULL,
  credential TEXT COLLATE "C" NOT NULL,
  began_at   BIGINT NOT NULL,
  used_at    BIGINT NOT NULL
);

UPDATE alarm SET counted = FALSE WHERE kind = 'technical' AND EXISTS
  (SELECT 1 FROM report WHERE alarm_id = alarm.id AND sequence = 1 AND strpos(alarm, '{"sender":"ALARMGATE"') > 0
    AND (strpos(alarm, ',true,"watch/') > 0 OR strpos(alarm, ',true,"summary/') > 0));
UPDATE fact SET counted = FALSE WHERE (received_at, id) IN (SELECT received_at, id FROM alarm WHERE NOT counted);
UPDATE tally_clock SET alarms = alarms - own.alarms_out
  FROM (SELECT f.received_at / 1800000 AS half_hour, p.unit, COUNT(*) AS alarms_out
    FROM fact f JOIN place p ON p.id = f.place WHERE NOT f.counted GROUP BY 1, 2) own
  WHERE own.half_hour = tally_clock.half_hour AND own.unit = tally_clock.unit;

UPDATE fact SET verdict = s.verdict, probability = s.probability
  FROM sighting s JOIN alarm a ON a.id = s.alarm_id
  WHERE s.type = 'judged' AND fact.received_at = a.received_at AND fact.id = a.id AND fact.action != 'forwarded';

INSERT INTO tally_flood
  SELECT bed, MIN(tenth), MAX(received_at), MIN(unit), MAX(n) - MIN(n) + 10
  FROM (SELECT *, SUM(begins) OVER (PARTITION BY bed ORDER BY n) AS run
    FROM (SELECT *, CASE WHEN LAG(received_at) OVER (PARTITION BY bed ORDER BY n) >= tenth THEN 0 ELSE 1 END AS begins
      FROM (SELECT bed, unit, received_at, ROW_NUMBER() OVER w AS n, LAG(received_at, 9) OVER w AS tenth
        FROM alarm WHERE counted AND bed LIKE '%^%' WINDOW w AS (PARTITION BY bed ORDER BY received_at)) numbered
      WHERE tenth >= received_at - 600000) dense) runs
  GROUP BY bed, run;
INSERT INTO tally_flood
  SELECT p.bed, b.ten_minutes * 600000, b.ten_minutes * 600000 + 599999, p.unit, b.alarms
  FROM tally_burst b JOIN place p ON p.id = b.place
  WHERE b.alarms >= 10 AND p.bed LIKE '%^%' AND b.alarms > (SELECT COUNT(*) FROM alarm
    WHERE bed = p.bed AND received_at BETWEEN b.ten_minutes * 600000 AND b.ten_minutes * 600000 + 599999)
    AND NOT EXISTS (SELECT 1 FROM tally_flood
      WHERE bed = p.bed AND start_at < b.ten_minutes * 600000 + 600000 AND end_at >= b.ten_minutes * 600000);
DROP TABLE tally_burst;

INSERT INTO alarm_key
  SELECT DISTINCT alarm_id, 0, lower(left(value, 200) COLLATE "C") FROM (
    SELECT alarm_id, substring(alarm FROM '"patient":\["([^"]*)"') AS value FROM report
    UNION ALL
    SELECT alarm_id, (regexp_matches(substring(alarm FROM '"identifiers":"(.*?\]\])"'), '\[\\"([^\\]*)\\"', 'g'))[1]
    FROM report) patients
  WHERE value != '';
INSERT INTO alarm_key
  SELECT * FROM (SELECT alarm_id, sequence,
    left(split_part(encode(substring(message FOR 1000), 'escape'), '|', 10), 200) AS value FROM report) ids
  WHERE value != '';
CREATE INDEX alarm_key_value ON alarm_key (value);

INSERT INTO review_mark (alarm_id, reviewer, mark, marked_at, blind)
  SELECT alarm_id, reviewer, mark, reviewed_at, NOT EXISTS (SELECT 1 FROM audit
    WHERE subject = alarm_id AND who = reviewer AND action IN ('review', 'view-alarm') AND done_at < reviewed_at)
  FROM review;
ALTER TABLE review DROP COLUMN mark;
ALTER TABLE review DROP COLUMN reviewer;
ALTER TABLE review DROP COLUMN reviewed_at;
