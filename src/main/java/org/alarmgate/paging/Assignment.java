package org.alarmgate.paging;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Glob;

/**
 * One row of the ward's assignments. An empty unit, room or list of beds stands for all of them.
 *
 * @param tier 1 is paged first
 */
public record Assignment(
    String unit, String room, List<String> beds, int tier, Recipient recipient, Shift shift) {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,4}) ?- ?(\\d{1,4})");

  public boolean covers(Bed place) {
    // Where a room has one bed, the monitor often gives only the room.
    String bed = place.bed().isEmpty() ? place.room() : place.bed();
    return coversUnit(place.unit())
        && (room.isEmpty() || fits(room, place.room()))
        && (beds.isEmpty() || beds.stream().anyMatch(one -> fits(one, bed) || inRange(one, bed)));
  }

  public boolean coversUnit(String name) {
    return unit.isEmpty() || fits(unit, name);
  }

  /** A row for a bed comes before one for its room, and that before one for its unit. */
  int precision() {
    return (beds.isEmpty() ? 0 : 4) + (room.isEmpty() ? 0 : 2) + (unit.isEmpty() ? 0 : 1);
  }

  /** A spreadsheet drops the zero of bed 07. */
  private static boolean fits(String written, String actual) {
    return new Glob(written).matches(actual)
        || written.replaceFirst("^0+(?=\\d+$)", "").equals(actual.replaceFirst("^0+(?=\\d+$)", ""));
  }

  private static boolean inRange(String written, String actual) {
    Matcher range = RANGE.matcher(written);
    return range.matches()
        && actual.matches("\\d{1,4}")
        && Integer.parseInt(range.group(1)) <= Integer.parseInt(actual)
        && Integer.parseInt(actual) <= Integer.parseInt(range.group(2));
  }
}
