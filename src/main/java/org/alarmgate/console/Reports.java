package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Priority;
import org.alarmgate.input.Value;
import org.alarmgate.ledger.query.Search;
import org.alarmgate.ledger.query.Statistics;

/** The reports of one period and unit. */
final class Reports {
  private static final int DEFAULT_DAYS = 30;

  /** Of the tables that are long. A CSV has every row. */
  private static final int PAGE_ROWS = 15;

  private final Statistics statistics;
  private final Statistics.Scope scope;
  private final ZoneId zone;
  private final int maxRows;
  private final List<Statistics.OfBed> beds;
  private final List<Statistics.OfKind> kinds;
  private final List<Statistics.Flood> floods;
  private final long bedDays;

  Reports(Statistics statistics, Statistics.Scope scope, int maxRows) {
    this.statistics = statistics;
    this.scope = scope;
    this.zone = scope.zone();
    this.maxRows = maxRows;
    this.beds = statistics.beds(scope);
    this.kinds = statistics.kinds(scope);
    this.floods = statistics.floods(scope);
    this.bedDays = bedDays(beds);
  }

  static JsonNode all(ApiCall call) {
    Reports reports = of(call, PAGE_ROWS);
    ObjectNode json =
        Json.object()
            .put("from", reports.scope.from().toString())
            .put("to", reports.scope.to().toString())
            .put("zone", reports.zone.getId());
    json.set("units", Json.texts(new Search(call.reader()).units()));
    return json.set("tables", Json.array(reports.tables(), Table::json));
  }

  static Response csv(ApiCall call) {
    Reports reports = of(call, Integer.MAX_VALUE);
    List<Table> tables = reports.tables();
    Table table =
        tables.stream()
            .filter(each -> each.name().equals(call.argument(0)))
            .findFirst()
            .orElseThrow(
                () ->
                    new HttpError(
                        404,
                        "no such report; expected one of "
                            + tables.stream().map(Table::name).toList()));
    return Response.download(
        "%s-%s-to-%s.csv".formatted(table.name(), reports.scope.from(), reports.scope.to()),
        "text/csv; charset=utf-8",
        table.csv());
  }

  private static Reports of(ApiCall call, int maxRows) {
    Clock clock = call.options().clock();
    LocalDate to = call.given("to").map(Reports::date).orElse(LocalDate.now(clock));
    LocalDate from = call.given("from").map(Reports::date).orElse(to.minusDays(DEFAULT_DAYS - 1));
    if (to.isBefore(from)) {
      throw new BadInputException("from: " + from + " is after the last day, " + to);
    }
    call.operations().catchUp();
    return new Reports(
        new Statistics(call.reader()),
        new Statistics.Scope(from, to, call.parameter("unit"), clock.getZone()),
        maxRows);
  }

  private static LocalDate date(Value value) {
    try {
      return LocalDate.parse(value.text());
    } catch (DateTimeException e) {
      throw value.expected("a date such as 2026-03-01");
    }
  }

  List<Table> tables() {
    return List.of(
        summary(), units(), kinds(), delay(), response(), noisiest(), floods(), hours(), drift());
  }

  private Table summary() {
    Table table =
        new Table(
            "summary",
            "Summary",
            "A bed-day is a day on which a bed was monitored. The gateway's own alarms are not counted.",
            Column.plain("Alarms"),
            Column.plain("Bed-days"),
            Column.decimal("Per bed-day"),
            Column.plain("Pages avoided"),
            Column.percent("Avoided %"),
            Column.plain("Delayed"),
            Column.plain("Floods"));
    long alarms = sum(kinds, Statistics.OfKind::alarms);
    long avoided = sum(kinds, Statistics.OfKind::avoided);
    table.add(
        alarms,
        bedDays,
        per(alarms, bedDays),
        avoided,
        share(avoided, alarms),
        sum(kinds, Statistics.OfKind::delayed),
        floods.size());
    return table;
  }

  private Table units() {
    Table table =
        new Table(
            "units",
            "By unit",
            "An avoided page is an alarm that ended during its hold.",
            Column.plain("Unit"),
            Column.plain("Alarms"),
            Column.plain("Bed-days"),
            Column.decimal("Per bed-day"),
            Column.plain("Pages avoided"));
    beds.stream()
        .collect(Collectors.groupingBy(Statistics.OfBed::unit, TreeMap::new, Collectors.toList()))
        .forEach(
            (unit, own) -> {
              long alarms = sum(own, Statistics.OfBed::alarms);
              table.add(
                  unit.isEmpty() ? "(none)" : unit,
                  alarms,
                  bedDays(own),
                  per(alarms, bedDays(own)),
                  sum(own, Statistics.OfBed::avoided));
            });
    return table;
  }

  private Table kinds() {
    Table table =
        new Table(
            "kinds",
            "By kind",
            "Each alarm counts with its first verdict.",
            Column.plain("Kind"),
            Column.plain("Alarms"),
            Column.decimal("Per bed-day"),
            Column.percent("Likely false %"),
            Column.percent("Unscored %"),
            Column.plain("Pages avoided"));
    kinds.forEach(
        kind ->
            table.add(
                kind.kind(),
                kind.alarms(),
                per(kind.alarms(), bedDays),
                share(kind.likelyFalse(), kind.alarms()),
                share(kind.unscored(), kind.alarms()),
                kind.avoided()));
    return table;
  }

  private Table hours() {
    Table table =
        new Table(
            "hours",
            "By hour of the day",
            "In the zone " + zone.getId() + ".",
            Column.plain("Hour"),
            Column.plain("Alarms"),
            Column.decimal("Per bed-day"));
    long[] counts = new long[24];
    statistics
        .halfHours(scope)
        .forEach(half -> counts[half.getKey().atZone(zone).getHour()] += half.getValue());
    for (int hour = 0; hour < counts.length && !kinds.isEmpty(); hour++) {
      table.add(
          String.format(Locale.ROOT, "%02d:00", hour), counts[hour], per(counts[hour], bedDays));
    }
    return table;
  }

  private Table noisiest() {
    Table table =
        new Table(
            "beds",
            "Noisiest beds",
            "An avoided page is an alarm that ended during its hold."
                + cut(beds.stream().filter(Statistics.OfBed::isBed).count()),
            Column.bed("Bed"),
            Column.plain("Alarms"),
            Column.decimal("Per bed-day"),
            Column.percent("Likely false %"),
            Column.plain("Pages avoided"));
    beds.stream()
        .filter(Statistics.OfBed::isBed)
        .sorted(
            Comparator.comparingLong(Statistics.OfBed::alarms)
                .reversed()
                .thenComparing(Statistics.OfBed::bed))
        .limit(maxRows)
        .forEach(
            bed ->
                table.add(
                    bed.bed(),
                    bed.alarms(),
                    per(bed.alarms(), bed.days()),
                    share(bed.likelyFalse(), bed.alarms()),
                    bed.avoided()));
    return table;
  }

  private Table floods() {
    Table table =
        new Table(
            "floods",
            "Floods",
            "A flood lasts while one bed has ten alarms or more in any ten minutes. The worst comes first."
                + cut(floods.size()),
            Column.time("From"),
            Column.bed("Bed"),
            Column.plain("Alarms"),
            Column.time("Until"));
    floods.stream()
        .limit(maxRows)
        .forEach(
            flood ->
                table.add(
                    Table.time(flood.start(), zone),
                    flood.bed(),
                    flood.alarms(),
                    Table.time(flood.end(), zone)));
    return table;
  }

  private Table delay() {
    Table table =
        new Table(
            "delay",
            "Delay added",
            "By holds. The percentile is at most 0.25 s too high.",
            Column.plain("Of"),
            Column.plain("Alarms"),
            Column.decimal("Mean s"),
            Column.decimal("99th percentile s"),
            Column.decimal("Worst s"));
    WaitHistogram delayed = new WaitHistogram(statistics.delays(scope));
    WaitHistogram paged =
        delayed.withZeros(sum(kinds, kind -> kind.alarms() - kind.avoided() - kind.delayed()));
    table.add("all that paged", paged.count(), paged.mean(), paged.percentile(99), paged.worst());
    table.add(
        "those delayed", delayed.count(), delayed.mean(), delayed.percentile(99), delayed.worst());
    return table;
  }

  private Table response() {
    Table table =
        new Table(
            "response",
            "Response times",
            "From arrival until a page was accepted. Percentiles are at most 5 s too high, or 30 s past a minute.",
            Column.plain("Priority"),
            Column.plain("Accepted"),
            Column.decimal("Mean s"),
            Column.decimal("Median s"),
            Column.decimal("90th percentile s"),
            Column.decimal("Worst s"));
    for (Priority priority : List.of(Priority.HIGH, Priority.MEDIUM, Priority.LOW, Priority.NONE)) {
      WaitHistogram waits = new WaitHistogram(statistics.responses(scope, priority));
      if (waits.count() > 0) {
        table.add(
            priority.toString(),
            waits.count(),
            waits.mean(),
            waits.percentile(50),
            waits.percentile(90),
            waits.worst());
      }
    }
    return table;
  }

  private Table drift() {
    Table table =
        new Table(
            "drift",
            "Drift",
            "Arrhythmia and limit alarms by day, with their first verdicts. A step suggests a change of monitors, feed or model.",
            Column.plain("Day"),
            Column.plain("Alarms"),
            Column.percent("Mean score %"),
            Column.percent("Likely false %"),
            Column.percent("Unscored %"));
    statistics
        .days(scope)
        .forEach(
            day ->
                table.add(
                    day.day().toString(),
                    day.alarms(),
                    Table.percent(day.scoreSum(), (double) day.scores()),
                    share(day.likelyFalse(), day.alarms()),
                    share(day.unscored(), day.alarms())));
    return table;
  }

  private String cut(long rows) {
    return rows > maxRows
        ? " These are " + maxRows + " of " + rows + "; the CSV has them all."
        : "";
  }

  private static long bedDays(List<Statistics.OfBed> beds) {
    return sum(beds, bed -> bed.isBed() ? bed.days() : 0);
  }

  private static <T> long sum(List<T> items, ToLongFunction<T> count) {
    return items.stream().mapToLong(count).sum();
  }

  private static double per(long alarms, long days) {
    return Table.ratio((double) alarms, (double) days);
  }

  private static double share(long part, long whole) {
    return 100 * per(part, whole);
  }
}
