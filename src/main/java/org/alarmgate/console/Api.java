package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.alarmgate.gateway.Gateway;
import org.alarmgate.ledger.query.Search;

/** Every resource under {@code /api}, and the role that it needs. See docs/api.md. Thread-safe. */
final class Api {
  /** The server's threads also take FHIR alarms, so some must stay free. */
  private static final int MAX_AT_ONCE = 10;

  private record Resource(
      String method,
      String path,
      Pattern pattern,
      Role role,
      Function<ApiCall, Response> handler) {}

  private final List<Resource> resources = new ArrayList<>();
  private final Semaphore room = new Semaphore(MAX_AT_ONCE);
  private final Supplier<Gateway> gateway;
  private final Audit audit;

  Api(
      Supplier<Gateway> gateway,
      Audit audit,
      Board board,
      AlarmResources alarms,
      AuditResources trail) {
    this.gateway = gateway;
    this.audit = audit;
    WhatIfResources whatIf = new WhatIfResources();
    json(
        "GET",
        "",
        Role.VIEWER,
        call -> Json.texts(resources.stream().map(r -> r.method() + " " + r.path()).toList()));
    json("GET", "/board", Role.DISPLAY, board::show);
    json("GET", "/alarms", Role.VIEWER, AlarmResources::search);
    json("GET", "/alarms/{id}", Role.VIEWER, AlarmResources::one);
    json("GET", "/alarms/{id}/sent/{message}", Role.VIEWER, alarms::sent);
    json("GET", "/units", Role.VIEWER, call -> Json.texts(new Search(call.reader()).units()));
    json("GET", "/reports", Role.VIEWER, Reports::all);
    add("GET", "/reports/{name}.csv", Role.VIEWER, Reports::csv);
    json("POST", "/alarms/{id}/release", Role.REVIEWER, AlarmResources::release);
    json("PUT", "/alarms/{id}/review", Role.REVIEWER, ReviewResources::mark);
    json("POST", "/alarms/{id}/skip", Role.REVIEWER, ReviewResources::skip);
    json("POST", "/reviews/requests", Role.REVIEWER, ReviewResources::request);
    json("GET", "/reviews", Role.REVIEWER, ReviewResources::summary);
    json("GET", "/reviews/next", Role.REVIEWER, ReviewResources::next);
    add("GET", "/reviews/records.zip", Role.ENGINEER, ReviewResources::export);
    json("GET", "/what-if", Role.ENGINEER, whatIf::choices);
    json("POST", "/what-if", Role.ENGINEER, whatIf::run);
    json("GET", "/nodes", Role.ENGINEER, InterfaceResources::nodes);
    json("GET", "/feeds", Role.ENGINEER, InterfaceResources::feeds);
    json("GET", "/beds", Role.ENGINEER, InterfaceResources::beds);
    json("GET", "/destinations", Role.ENGINEER, InterfaceResources::destinations);
    json("GET", "/unmapped", Role.ENGINEER, InterfaceResources::unmapped);
    json("GET", "/unscored", Role.ENGINEER, InterfaceResources::unscored);
    json("GET", "/unlinked", Role.ENGINEER, InterfaceResources::unlinked);
    json("GET", "/queues", Role.ENGINEER, QueueResources::byUnit);
    json("GET", "/parked", Role.ENGINEER, QueueResources::parked);
    json("POST", "/parked/retry", Role.ENGINEER, QueueResources::retryParked);
    json("GET", "/queues/{destination}", Role.ENGINEER, QueueResources::list);
    json(
        "POST",
        "/queues/{destination}/pause",
        Role.ENGINEER,
        call -> QueueResources.setPaused(call, true));
    json(
        "POST",
        "/queues/{destination}/resume",
        Role.ENGINEER,
        call -> QueueResources.setPaused(call, false));
    json("POST", "/queues/{destination}/purge", Role.ENGINEER, QueueResources::purge);
    json("POST", "/messages/{message}/resend", Role.ENGINEER, QueueResources::resend);
    json("POST", "/messages/{message}/discard", Role.ENGINEER, QueueResources::discard);
    json("GET", "/rejected", Role.ENGINEER, RejectedResources::list);
    json("GET", "/rejected/{name}", Role.ENGINEER, RejectedResources::one);
    json("POST", "/rejected/{name}/retry", Role.ENGINEER, RejectedResources::retry);
    json("POST", "/inspect", Role.ENGINEER, Inspection::of);
    json("GET", "/assignments", Role.ENGINEER, SiteResources::assignments);
    json("PUT", "/assignments", Role.ENGINEER, SiteResources::assign);
    json("GET", "/changes/refused", Role.ENGINEER, SiteResources::refusedChanges);
    json("GET", "/changes", Role.AUDITOR, SiteResources::changes);
    json("GET", "/audit", Role.AUDITOR, trail::list);
    add("GET", "/audit.csv", Role.AUDITOR, trail::csv);
  }

  Response handle(Request request, String path, User user) {
    boolean known = false;
    for (Resource resource : resources) {
      Matcher match = resource.pattern().matcher(path);
      known |= match.matches();
      if (match.matches() && resource.method().equals(request.method())) {
        return call(
            resource,
            request,
            IntStream.rangeClosed(1, match.groupCount()).mapToObj(match::group).toList(),
            user);
      }
    }
    throw new HttpError(
        known ? 405 : 404,
        (known ? "wrong method" : "no such resource") + "; GET /api lists them all");
  }

  private Response call(Resource resource, Request request, List<String> arguments, User user) {
    if (!user.may(resource.role())) {
      audit.tryRecord(user.name(), "denied", "", resource.method() + " " + resource.path());
      throw new HttpError(
          403, "this needs the role " + resource.role() + ", and yours is " + user.role());
    }
    if (!room.tryAcquire()) {
      throw new HttpError(429, "too many requests at once; try again");
    }
    try (ApiCall call = new ApiCall(request, arguments, user, gateway.get(), audit)) {
      return warn(resource.handler().apply(call), call.unknownParameters());
    } finally {
      room.release();
    }
  }

  /** A refusal would break the programs that send one, but silence would pass for a filter. */
  private static Response warn(Response response, List<String> unknown) {
    String names =
        unknown.stream()
            .limit(10)
            .map(
                name ->
                    "'"
                        + name.substring(0, Math.min(name.length(), 40))
                            .replaceAll("[^\\w.%-]", "?")
                        + "'")
            .collect(Collectors.joining(", "));
    return unknown.isEmpty()
        ? response
        : response.with("Warning", "299 alarmgate \"unknown parameter ignored: " + names + "\"");
  }

  private void json(String method, String path, Role role, Function<ApiCall, JsonNode> handler) {
    add(method, path, role, handler.andThen(Response::of));
  }

  private void add(String method, String path, Role role, Function<ApiCall, Response> handler) {
    String pattern = path.replace(".", "\\.").replaceAll("\\{\\w+}", "([^/]+)");
    resources.add(
        new Resource(method, "/api" + path, Pattern.compile("/api" + pattern), role, handler));
  }
}
