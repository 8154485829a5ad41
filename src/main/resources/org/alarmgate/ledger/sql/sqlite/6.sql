-- Alarms that are for training can be found, but are in no statistics.
ALTER TABLE fact ADD COLUMN counted BOOLEAN NOT NULL DEFAULT TRUE;

DROP TRIGGER fact_made;
CREATE TRIGGER fact_made AFTER UPDATE OF decided_at ON report
WHEN (NEW.sequence = 1 AND OLD.decided_at IS NULL)
BEGIN
  INSERT INTO place (unit, bed) SELECT unit, bed FROM alarm WHERE id = NEW.alarm_id
    ON CONFLICT DO NOTHING;
  INSERT INTO fact
    SELECT a.received_at, a.id, p.id, a.kind, NEW.verdict, NEW.action, NEW.probability, NEW.held_ms,
      json_extract(NEW.alarm, '$.training') IS NULL
    FROM alarm a JOIN place p ON p.bed = a.bed WHERE a.id = NEW.alarm_id;
END;

DROP TRIGGER fact_counted;
CREATE TRIGGER fact_counted AFTER INSERT ON fact WHEN (NEW.counted)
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
