package org.alarmgate.console;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.alarmgate.gateway.Gateway;
import org.alarmgate.gateway.GatewayOptions;
import org.alarmgate.gateway.Operations;
import org.alarmgate.input.Value;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.query.AlarmDetails;
import org.jspecify.annotations.Nullable;

/** One request of a signed-in user, with what its handler needs. For one thread. */
final class ApiCall implements AutoCloseable {
  private final Request request;
  private final List<String> arguments;
  private final User user;
  private final Gateway gateway;
  private final Audit audit;
  private final Set<String> asked = new HashSet<>();
  private @Nullable Ledger reader;

  ApiCall(Request request, List<String> arguments, User user, Gateway gateway, Audit audit) {
    this.request = request;
    this.arguments = arguments;
    this.user = user;
    this.gateway = gateway;
    this.audit = audit;
  }

  Request request() {
    return request;
  }

  String who() {
    return user.name();
  }

  Gateway gateway() {
    return gateway;
  }

  Operations operations() {
    return gateway.operations();
  }

  GatewayOptions options() {
    return operations().options();
  }

  Audit audit() {
    return audit;
  }

  void audit(String action, Object subject, String detail) {
    audit.record(who(), action, subject.toString(), detail);
  }

  /** For a list or an export that shows alarms. */
  void audit(String action, Object subject, String detail, Collection<UUID> shown) {
    audit.record(who(), action, subject.toString(), detail, shown);
  }

  /** A connection of this request's own, so that no alarm waits behind it. */
  Ledger reader() {
    if (reader == null) {
      reader = operations().reader();
    }
    return reader;
  }

  /** What stood for a name in braces in the resource's path. */
  String argument(int index) {
    return arguments.get(index);
  }

  UUID alarmId() {
    try {
      return UUID.fromString(argument(0));
    } catch (IllegalArgumentException e) {
      throw new HttpError(404, "no such alarm");
    }
  }

  AlarmDetails.Details details() {
    return new AlarmDetails(reader())
        .of(alarmId())
        .orElseThrow(() -> new HttpError(404, "no such alarm; retention may have deleted it"));
  }

  /** Empty when it is not given. */
  String parameter(String name) {
    asked.add(name);
    return request.parameter(name);
  }

  /** Those of the query that the handler has not asked for. */
  List<String> unknownParameters() {
    return request.parameterNames().stream().filter(name -> !asked.contains(name)).toList();
  }

  Span span() {
    return Span.of(
        new Value("from", parameter("from")),
        new Value("to", parameter("to")),
        options().clock().getZone());
  }

  /** The query as its user would read it. */
  String conditions() {
    return request.parameterNames().stream()
        .filter(name -> asked.contains(name) && !name.equals("limit"))
        .map(name -> name + "=" + parameter(name))
        .collect(Collectors.joining("&"));
  }

  /** A parameter of the query, unless it is absent or empty. */
  Optional<Value> given(String name) {
    return Optional.of(new Value(name, parameter(name))).filter(value -> !value.text().isEmpty());
  }

  int limit() {
    return given("limit").map(value -> value.integer(1, 1000)).orElse(100);
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
    }
  }
}
