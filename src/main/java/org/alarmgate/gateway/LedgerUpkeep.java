package org.alarmgate.gateway;

import java.nio.file.Path;
import java.time.Clock;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.alarmgate.alarm.Bed;
import org.alarmgate.gateway.intake.Beds;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.SiteDays;
import org.alarmgate.ledger.UserChanges;
import org.alarmgate.ledger.query.Search;
import org.alarmgate.ledger.sql.LedgerException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps in the ledger what no alarm brings: the site's days, its monitored beds, and changes to its
 * users. Thread-safe.
 */
final class LedgerUpkeep {
  private static final Logger LOG = LoggerFactory.getLogger(LedgerUpkeep.class);

  private final Supplier<Ledger> ledger;
  private final Beds beds;
  private final Path dataDir;
  private final Clock clock;
  private final Set<Bed> noted = new HashSet<>();
  private boolean adopted;
  private Optional<SiteDays.Position> recount = Optional.empty();
  private LocalDateTime hour = LocalDateTime.MIN;

  LedgerUpkeep(Supplier<Ledger> ledger, Beds beds, Path dataDir, Clock clock) {
    this.ledger = ledger;
    this.beds = beds;
    this.dataDir = dataDir;
    this.clock = clock;
  }

  /** Does a bounded part of what is due. Others tell of a ledger that fails. */
  synchronized void run() {
    try {
      SiteDays days = ledger.get().siteDays();
      if (!adopted) {
        recount =
            days.adopt(clock.getZone()) ? Optional.of(SiteDays.Position.START) : Optional.empty();
        adopted = true;
      }
      noteBeds(days);
      UserChanges.collect(dataDir, ledger.get());
      recount = recount.flatMap(after -> days.recount(clock.getZone(), after));
    } catch (LedgerException e) {
      LOG.debug("Upkeep of the ledger: {}", e.getMessage());
    }
  }

  /**
   * Some monitors send nothing but alarms, so a bed that has ever had one counts while ADT has a
   * patient in it.
   */
  private void noteBeds(SiteDays days) {
    LocalDateTime now = LocalDateTime.now(clock).truncatedTo(ChronoUnit.HOURS);
    if (!now.equals(hour)) {
      noted.clear();
      note(
          days,
          now.toLocalDate(),
          new Search(ledger.get())
              .beds().stream()
                  .filter(bed -> bed.isKnown() && beds.census().patientIn(bed).isKnown())
                  .toList());
      hour = now;
    }
    note(days, now.toLocalDate(), beds.monitored().drain());
  }

  private void note(SiteDays days, LocalDate day, List<Bed> monitored) {
    for (Bed bed : monitored) {
      if (!noted.contains(bed) && !Thread.currentThread().isInterrupted()) {
        days.monitored(day, bed);
        noted.add(bed);
      }
    }
  }
}
