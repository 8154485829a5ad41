package org.alarmgate.feed;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Phase;

/**
 * Turns what monitors show into alarms with a life: a new row starts one, the row again continues
 * it, and its absence ends it. Not thread-safe.
 */
public final class Screens {
  /**
   * Begins the {@link AlarmId#branch} of such an alarm: then come its list, a slash and its row.
   */
  public static final String BRANCH = "screen/";

  /**
   * The name of a list whose alarms may be missing from it while they last, and may end with no
   * word.
   */
  public static final String WITHOUT_ENDS = "open";

  /** In such a list, a row that comes again after this long is a new alarm. */
  private static final Duration REPEATS_WITHIN = Duration.ofSeconds(30);

  private record Key(BedKey bed, String sender, String device, String list) {}

  private final Map<Key, Map<String, Alarm>> showing = new HashMap<>();
  private final Supplier<String> ids;

  public Screens(Supplier<String> ids) {
    this.ids = ids;
  }

  /** What has changed, ends first. Nothing is remembered until it is {@link #note noted}. */
  public List<Alarm> changes(Item.Screen screen) {
    Map<String, Alarm> gone =
        new LinkedHashMap<>(showing.getOrDefault(key(screen.origin(), screen.list()), Map.of()));
    boolean hasEnds = !screen.list().equals(WITHOUT_ENDS);
    if (!hasEnds) {
      gone.keySet()
          .retainAll(
              screen.alarms().stream().map(row -> row.id().branch()).collect(Collectors.toSet()));
    }
    List<Alarm> present = new ArrayList<>();
    for (Alarm row : screen.alarms()) {
      Alarm before = gone.get(row.id().branch());
      if (before == null
          || (!hasEnds && !isRecent(before, screen))
          || before.origin().patient().contradicts(row.origin().patient())) {
        present.add(
            row.as(
                new AlarmId(ids.get(), true, row.id().branch()),
                Phase.START,
                row.time().or(screen::time)));
      } else {
        gone.remove(row.id().branch());
        int change = row.priority().compareTo(before.priority());
        present.add(
            row.as(
                before.id(),
                change > 0 ? Phase.ESCALATE : change < 0 ? Phase.DEESCALATE : Phase.CONTINUE,
                screen.time()));
      }
    }
    return Stream.concat(
            gone.values().stream().map(alarm -> alarm.as(alarm.id(), Phase.END, screen.time())),
            present.stream())
        .toList();
  }

  /** Remembers a change once it is stored, or an alarm that was open before a restart. */
  public void note(Alarm alarm) {
    String branch = alarm.id().branch();
    int listEnd = branch.indexOf('/', BRANCH.length());
    if (!branch.startsWith(BRANCH) || listEnd < 0) {
      return;
    }
    Key key = key(alarm.origin(), branch.substring(BRANCH.length(), listEnd));
    Map<String, Alarm> rows = showing.computeIfAbsent(key, k -> new LinkedHashMap<>());
    if (alarm.phase().closes()) {
      rows.remove(branch);
    } else {
      rows.put(branch, alarm);
    }
    if (rows.isEmpty()) {
      showing.remove(key);
    }
  }

  /**
   * Replaces what is remembered of a screen with the alarms that the ledger has as open on its bed.
   */
  public void reset(Item.Screen screen, List<Alarm> open) {
    showing.remove(key(screen.origin(), screen.list()));
    open.forEach(this::note);
  }

  private static boolean isRecent(Alarm before, Item.Screen screen) {
    return before.time().isPresent()
        && screen.time().isPresent()
        && Duration.between(before.time().get(), screen.time().get())
                .abs()
                .compareTo(REPEATS_WITHIN)
            <= 0;
  }

  private static Key key(Origin origin, String list) {
    return new Key(BedKey.of(origin), origin.sender(), origin.device(), list);
  }
}
