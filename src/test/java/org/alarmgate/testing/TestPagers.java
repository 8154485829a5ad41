package org.alarmgate.testing;

import java.time.Duration;
import org.alarmgate.gateway.paging.Pager;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.paging.Recipient;
import org.alarmgate.paging.Roster;

/** Pagers for a test that pages nobody. */
public final class TestPagers {
  private TestPagers() {}

  public static Pagers of(Ledger ledger, ManualLoop loop) {
    return new Pagers(
        ledger,
        () -> Roster.EMPTY,
        new Pager.Rules(Duration.ofSeconds(30), new Recipient("charge-nurse", "")),
        (page, first) -> {},
        loop.clock,
        loop::nanos);
  }
}
