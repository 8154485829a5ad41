package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.camel.DeclaredEndpoints;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.gateway.site.Reloadable;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.ledger.ConfigChanges;
import org.apache.camel.CamelContext;
import org.apache.camel.model.ModelCamelContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Replaces the routes of each file that has been edited, once all files together have been checked.
 */
final class RouteReloader {
  private static final Logger LOG = LoggerFactory.getLogger(RouteReloader.class);

  private final Function<Map<Path, String>, CamelContext> build;
  private final Reloadable<Map<Path, String>> files;
  private final CamelContext context;

  /**
   * {@code build} makes a context of the files' texts without starting it, and throws if they are
   * wrong.
   */
  RouteReloader(Path folder, Function<Map<Path, String>, CamelContext> build) {
    this.build = build;
    files =
        new Reloadable<>(
            "routes",
            () -> RouteFiles.list(folder),
            () -> RouteFiles.read(folder),
            this::replaceWith,
            RouteReloader::checksums);
    context = build.apply(files.get());
  }

  /** The one whose routes are replaced. */
  CamelContext context() {
    return context;
  }

  /** Takes, or refuses, what has been edited. */
  Optional<ConfigChanges.Change> poll(Instant now) {
    return files.poll(now);
  }

  private void replaceWith(Map<Path, String> texts) {
    build.apply(texts).stop();
    Map<Path, String> running = files.get();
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

          } catch (BadInputException e) {
            // Some faults show only at the start of a route, such as a port that is taken.
            replace(edited, running);
            throw e;
          }
        });
    RouteFiles.warnings(context).forEach(warning -> LOG.warn("{}", warning));
  }

  private void replace(List<Path> edited, Map<Path, String> texts) {
    try {
      ((ModelCamelContext) context)
          .removeRouteDefinitions(
              edited.stream()
                  .flatMap(file -> RouteFiles.routesOf(file, context).stream())
                  .toList());
    } catch (Exception e) {
      throw RouteFiles.explain(e, context);
    }
    edited.stream()
        .filter(texts::containsKey)
        .forEach(file -> RouteFiles.load(file, requireNonNull(texts.get(file)), context));
  }

  /** Not the texts, since a route may hold a password. */
  private static String checksums(List<Path> files) {
    return files.stream()
        .map(
            file -> file.getFileName() + " " + MessageIds.of(ConfigNode.text(file).getBytes(UTF_8)))
        .collect(Collectors.joining("\n"));
  }
}
