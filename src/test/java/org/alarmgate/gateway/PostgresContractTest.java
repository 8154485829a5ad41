package org.alarmgate.gateway;

import java.util.function.Supplier;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.testing.Servers;
import org.alarmgate.testing.Slow;
import org.junit.jupiter.api.Nested;

/** The tests of a gateway's rules, over a ledger in PostgreSQL in place of SQLite. */
@Slow
class PostgresContractTest {
  @Nested
  class Holds extends HoldTest {
    @Override
    Supplier<Ledger> store() {
      return Servers.ledger();
    }
  }

  @Nested
  class LifeCycles extends LifeCycleTest {
    @Override
    Supplier<Ledger> store() {
      return Servers.ledger();
    }
  }

  @Nested
  class Escalations extends EscalationTest {
    @Override
    Supplier<Ledger> store() {
      return Servers.ledger();
    }
  }

  @Nested
  class Admissions extends AdmissionTest {
    @Override
    Supplier<Ledger> store() {
      return Servers.ledger();
    }
  }

  @Nested
  class ScreenAlarms extends ScreenAlarmTest {
    @Override
    Supplier<Ledger> store() {
      return Servers.ledger();
    }
  }

  @Nested
  class Pruning extends RetentionTest {
    @Override
    Supplier<Ledger> store() {
      return Servers.ledger();
    }
  }
}
