package org.alarmgate.server;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.camel.DeclaredEndpoints;
import org.alarmgate.config.Settings;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.input.Value;
import org.alarmgate.ledger.Destination;
import org.apache.camel.CamelContext;
import org.apache.camel.model.ModelCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;

/** The Camel YAML routes of a configuration folder. */
final class RouteFiles {

  private RouteFiles() {}

  /** Adds the routes of every YAML file in the folder, except the settings and the policy. */
  static void load(Path folder, CamelContext context) {
    for (Path file : list(folder)) {
      String text = ConfigNode.text(file);
      if (ConfigNode.parse(file.toString(), text).isEmpty()) {
        continue;
      }
      try {
        PluginHelper.getRoutesLoader(context)
            .loadRoutes(
                ResourceHelper.fromString(
                    file + (file.toString().endsWith(".yaml") ? "" : ".yaml"), text));
      } catch (Exception e) {
        throw new BadInputException(file + ": " + rootMessage(e), e);
      }
    }
  }

  /** Names the file of the route that Camel could not build or start. */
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
            : route.getResource().getLocation() + ": route '" + routeId + "': ";
    return new BadInputException(place + rootMessage(failure), failure);
  }

  /** Routes that lead no alarm in, or none out, would start and do nothing. */
  static void requireWayThrough(Path folder, CamelContext context) {
    List<Destination> outboxes = DeclaredEndpoints.destinations(context);
    if (!DeclaredEndpoints.hasIntake(context)) {
      throw new BadInputException(folder + ": expected a route that leads to alarmgate:intake");
    }
    if (outboxes.isEmpty()) {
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

  private static List<Path> list(Path folder) {
    Set<String> others = Set.of(Settings.FILE, SiteFiles.POLICY);
    return SiteFiles.yamlIn(folder).stream()
        .filter(file -> !others.contains(file.getFileName().toString().toLowerCase(Locale.ROOT)))
        .toList();
  }

  /** Of the first cause that is ours, or else of the deepest. */
  private static String rootMessage(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null && !(root instanceof BadInputException)) {
      root = root.getCause();
    }
    return root.getMessage() == null ? root.toString() : root.getMessage().strip();
  }
}
