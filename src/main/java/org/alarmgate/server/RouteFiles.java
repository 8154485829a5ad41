package org.alarmgate.server;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.camel.DeclaredEndpoints;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.input.Value;
import org.alarmgate.ledger.Destination;
import org.alarmgate.policy.Selector;
import org.apache.camel.CamelContext;
import org.apache.camel.RoutesBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.ModelCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;

/** The Camel YAML routes of a configuration folder. */
final class RouteFiles {

  private static final int MAX_SEARCHED_LINES = 1000;

  private RouteFiles() {}

  /** The text of every YAML file in the folder, except the settings and the policy. */
  static Map<Path, String> read(Path folder) {
    Map<Path, String> texts = new LinkedHashMap<>();
    list(folder).forEach(file -> texts.put(file, ConfigNode.text(file)));
    return texts;
  }

  /** Adds a file's routes, which start at once if the context has. */
  static void load(Path file, String text, CamelContext context) {
    if (ConfigNode.parse(file.toString(), text).isEmpty()) {
      return;
    }
    try {
      PluginHelper.getRoutesLoader(context)
          .loadRoutes(ResourceHelper.fromString(location(file), text));
    } catch (Exception e) {
      if (context.isStarted()) {
        throw explain(e, context);
      }
      String why =
          root(e).getMessage() == null
              ? "not a route as Camel's YAML has them; check the indentation and the dashes"
              : rootMessage(e);
      throw new BadInputException(file + ":" + lineOf(e, file, text, context) + ": " + why, e);
    }
  }

  static List<RouteDefinition> routesOf(Path file, CamelContext context) {
    return ((ModelCamelContext) context)
        .getRouteDefinitions().stream()
            .filter(
                route ->
                    route.getResource() != null
                        && route.getResource().getLocation().equals(location(file)))
            .toList();
  }

  /** One for each pager whose route can drop an alarm, unless another pager takes every alarm. */
  static List<String> warnings(CamelContext context) {
    List<Destination> pagers =
        DeclaredEndpoints.destinations(context).stream()
            .filter(each -> each.isPager() && !each.isFallback())
            .toList();
    if (pagers.stream()
        .anyMatch(
            each -> !each.mayDrop() && !each.otherwise() && each.selector().equals(Selector.ALL))) {
      return List.of();
    }
    return pagers.stream()
        .filter(Destination::mayDrop)
        .map(
            each ->
                "the route of outbox "
                    + each.name()
                    + " can drop an alarm that no other pager gets; choose with the outbox's unit, bed, kind and priority instead")
        .toList();
  }

  /**
   * One for each setting that is set, but works only through a route that a folder from an earlier
   * release lacks.
   */
  static List<String> unusedSettings(Path folder, Settings settings) {
    String routes = String.join("\n", read(folder).values());
    return Stream.of(
            Setting.CONNECT_URL,
            Setting.NURSE_CALL_FORMAT,
            Setting.FALLBACK_FORMAT,
            Setting.EHR_FORMAT,
            Setting.EHR_VERDICT)
        .filter(
            setting ->
                !settings.get(setting).text().equals(setting.fallback())
                    && !routes.contains("{{" + setting.key()))
        .map(setting -> setting.key() + " is set, but no route uses it; see the shipped routes")
        .toList();
  }

  private static String location(Path file) {
    return file + (file.toString().endsWith(".yaml") ? "" : ".yaml");
  }

  /** Where Camel names no line: the last one without which the file does not fail in this way. */
  private static int lineOf(Exception failure, Path file, String text, CamelContext context) {
    Matcher named = Pattern.compile(", line (\\d+), column").matcher(rootMessage(failure));
    if (named.find()) {
      return Integer.parseInt(named.group(1));
    }
    List<String> lines = text.lines().limit(MAX_SEARCHED_LINES).toList();
    int line = lines.size();
    while (line > 1
        && failsAlike(failure, file, String.join("\n", lines.subList(0, line - 1)), context)) {
      line--;
    }
    return line;
  }

  private static boolean failsAlike(
      Exception failure, Path file, String text, CamelContext context) {
    try {
      for (RoutesBuilder routes :
          PluginHelper.getRoutesLoader(context)
              .findRoutesBuilders(ResourceHelper.fromString(location(file), text))) {
        RouteBuilder builder = (RouteBuilder) routes;
        builder.setCamelContext(context);
        builder.configure();
      }
      return false;
    } catch (Exception e) {
      return root(e).toString().equals(root(failure).toString());
    }
  }

  /** Names the file and line of the route that Camel could not build or start. */
  static BadInputException explain(Exception failure, CamelContext context) {
    String routeId = "";
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof org.apache.camel.FailedToCreateRouteException create) {
        routeId = create.getRouteId();
      } else if (cause instanceof BadInputException bad && routeId.isEmpty()) {
        return bad;
      }
    }
    RouteDefinition route =
        routeId.isEmpty() ? null : ((ModelCamelContext) context).getRouteDefinition(routeId);
    String place =
        route == null || route.getResource() == null
            ? ""
            : route.getResource().getLocation()
                + ":"
                + route.getLineNumber()
                + ": route '"
                + routeId
                + "': ";
    return new BadInputException(place + rootMessage(failure), failure);
  }

  /** Routes that lead no alarm in, or none out, would start and do nothing. */
  static void requireWayThrough(Path folder, CamelContext context) {
    List<Destination> outboxes = DeclaredEndpoints.destinations(context);
    boolean delivers = DeclaredEndpoints.hasIntake(context);
    if (!delivers && !DeclaredEndpoints.hasScoring(context)) {
      throw new BadInputException(folder + ": expected a route that leads to alarmgate:intake");
    }
    if (delivers && outboxes.isEmpty()) {
      throw new BadInputException(folder + ": expected a route from alarmgate:outbox:NAME");
    }
    requirePrimaries(folder, outboxes);
  }

  /** A fallback for a name that is misspelt would send everything. */
  private static void requirePrimaries(Path folder, List<Destination> outboxes) {
    for (Destination outbox : outboxes) {
      List<String> others =
          outboxes.stream()
              .map(Destination::name)
              .filter(name -> !name.equals(outbox.name()))
              .toList();
      String primary = outbox.fallbackFor();
      if (!primary.isEmpty() && !others.contains(primary)) {
        throw new Value(folder + ": outbox " + outbox.name() + ": fallbackFor", primary)
            .expected("another outbox, one of " + others);
      }
    }
  }

  static List<Path> list(Path folder) {
    Set<String> others = Set.of(Settings.FILE, SiteFiles.POLICY);
    return SiteFiles.yamlIn(folder).stream()
        .filter(file -> !others.contains(file.getFileName().toString().toLowerCase(Locale.ROOT)))
        .toList();
  }

  private static String rootMessage(Throwable failure) {
    Throwable root = root(failure);
    return root.getMessage() == null ? root.toString() : root.getMessage().strip();
  }

  /** The first cause that is ours, or else the deepest. */
  private static Throwable root(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null && !(root instanceof BadInputException)) {
      root = root.getCause();
    }
    return root;
  }
}
