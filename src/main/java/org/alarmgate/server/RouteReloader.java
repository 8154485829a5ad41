package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.camel.DeclaredEndpoints;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.ledger.ConfigChanges;
import org.alarmgate.support.Failures;
import org.apache.camel.CamelContext;
import org.apache.camel.model.ModelCamelContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Replaces the routes of each file that has been edited, once all files together have been checked.
 */
final class RouteReloader {
  private static final Logger LOG = LoggerFactory.getLogger(RouteReloader.class);

  private final Path folder;
  private final CamelContext context;
  private final Consumer<Map<Path, String>> check;
  private final Consumer<ConfigChanges.Change> record;
  private final Clock clock;
  private Map<Path, String> running;

  /** What the last poll read, and what was last taken or refused: the texts, or an error. */
  private Object seen;

  private Object settled;

  /** {@code check} builds routes apart from the running ones, and throws if they are wrong. */
  RouteReloader(
      Path folder,
      Map<Path, String> running,
      CamelContext context,
      Consumer<Map<Path, String>> check,
      Consumer<ConfigChanges.Change> record,
      Clock clock) {
    this.folder = folder;
    this.running = running;
    this.context = context;
    this.check = check;
    this.record = record;
    this.clock = clock;
    seen = running;
    settled = running;
  }

  /** Called often, from one thread. */
  void poll() {
    Map<Path, String> texts = Map.of();
    try {
      texts = RouteFiles.read(folder);
    } catch (BadInputException e) {
      if (isNew(Failures.describe(e))) {
        refuse(e, texts);
      }
      return;
    }
    if (!isNew(texts)) {
      return;
    }
    try {
      check.accept(texts);
      replaceWith(texts);
      LOG.info("Reloaded the routes");
      RouteFiles.warnings(context).forEach(warning -> LOG.warn("{}", warning));
      record("", texts);
    } catch (BadInputException e) {
      refuse(e, texts);
    }
  }

  /** Only what two polls in a row have read, since an editor may be half way through writing. */
  private boolean isNew(Object read) {
    boolean isNew = read.equals(seen) && !read.equals(settled);
    seen = read;
    settled = isNew ? read : settled;
    return isNew;
  }

  private void replaceWith(Map<Path, String> texts) {
    List<Path> edited =
        Stream.concat(running.keySet().stream(), texts.keySet().stream())
            .distinct()
            .filter(file -> !Objects.equals(running.get(file), texts.get(file)))
            .toList();
    DeclaredEndpoints.reload(
        context,
        () -> {
          try {
            replace(edited, texts);
            running = texts;
          } catch (BadInputException e) {
            // Some faults show only at the start of a route, such as a port that is taken.
            replace(edited, running);
            throw e;
          }
        });
  }

  private void replace(List<Path> files, Map<Path, String> texts) {
    try {
      ((ModelCamelContext) context)
          .removeRouteDefinitions(
              files.stream().flatMap(file -> RouteFiles.routesOf(file, context).stream()).toList());
    } catch (Exception e) {
      throw RouteFiles.explain(e, context);
    }
    files.stream()
        .filter(texts::containsKey)
        .forEach(file -> RouteFiles.load(file, requireNonNull(texts.get(file)), context));
  }

  private void refuse(BadInputException why, Map<Path, String> texts) {
    LOG.error("Refused the edit and kept the old routes: {}", why.getMessage());
    record(Failures.describe(why), texts);
  }

  /** The files' names only, since a route may hold a password. */
  private void record(String refusal, Map<Path, String> texts) {
    record.accept(
        new ConfigChanges.Change(
            clock.instant(),
            "routes",
            refusal,
            texts.entrySet().stream()
                .map(
                    file ->
                        file.getKey().getFileName()
                            + " "
                            + MessageIds.of(file.getValue().getBytes(UTF_8)))
                .collect(Collectors.joining("\n"))));
  }
}
