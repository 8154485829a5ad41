package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.ledger.AuditTrail;

/** The audit trail, to read and to export. */
final class AuditResources {
  /** Of one export, which is made in memory. */
  private static final int MAX_EXPORTED = 200_000;

  private final Accounts accounts;

  AuditResources(Accounts accounts) {
    this.accounts = accounts;
  }

  JsonNode list(ApiCall call) {
    return Json.array(
        find(call, call.limit()),
        numbered -> {
          AuditTrail.Entry entry = numbered.entry();
          return Json.object()
              .put("number", numbered.number())
              .put("at", entry.at().toString())
              .put("who", entry.who())
              .put("action", entry.action())
              .put("subject", entry.subject())
              .put("detail", entry.detail());
        });
  }

  Response csv(ApiCall call) {
    List<AuditTrail.Numbered> all = find(call, MAX_EXPORTED + 1);
    if (all.size() > MAX_EXPORTED) {
      throw new BadInputException(
          "more than " + MAX_EXPORTED + " entries match; shorten the period");
    }
    call.audit("export-audit", "", all.size() + " entries for '" + call.conditions() + "'");
    Table table =
        new Table(
            "audit",
            "Audit",
            "",
            Column.plain("Number"),
            Column.time("When"),
            Column.plain("Who"),
            Column.plain("Action"),
            Column.plain("Subject"),
            Column.plain("Detail"));
    for (AuditTrail.Numbered numbered : all) {
      AuditTrail.Entry entry = numbered.entry();
      table.add(
          numbered.number(),
          Table.time(entry.at(), call.options().clock().getZone()),
          entry.who(),
          entry.action(),
          entry.subject(),
          entry.detail());
    }
    return Response.download("audit.csv", "text/csv; charset=utf-8", table.csv());
  }

  private List<AuditTrail.Numbered> find(ApiCall call, int limit) {
    call.audit().noteUsers(accounts);
    Span span = call.span();
    long before =
        call.given("before")
            .map(value -> (long) value.integer(1, Integer.MAX_VALUE))
            .orElse(Long.MAX_VALUE);
    return call.reader()
        .audit()
        .list(
            new AuditTrail.Filter(
                span.from(),
                span.to(),
                call.parameter("who"),
                call.parameter("subject"),
                call.parameter("patient"),
                call.parameter("text")),
            before,
            limit);
  }
}
