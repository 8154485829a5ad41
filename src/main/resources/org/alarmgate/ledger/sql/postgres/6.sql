-- Alarms that are for training can be found, but are in no statistics.
ALTER TABLE fact ADD COLUMN counted BOOLEAN NOT NULL DEFAULT TRUE;

CREATE OR REPLACE FUNCTION fact_made() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO place (unit, bed) SELECT unit, bed FROM alarm WHERE id = NEW.alarm_id
    ON CONFLICT DO NOTHING;
  INSERT INTO fact
    SELECT a.received_at, a.id, p.id, a.kind, NEW.verdict, NEW.action, NEW.probability, NEW.held_ms,
      position('"training":true' IN NEW.alarm) = 0
    FROM alarm a JOIN place p ON p.bed = a.bed WHERE a.id = NEW.alarm_id;
  RETURN NULL;
END $$;

DROP TRIGGER fact_counted ON fact;
CREATE TRIGGER fact_counted AFTER INSERT ON fact FOR EACH ROW WHEN (NEW.counted)
  EXECUTE FUNCTION fact_counted();
