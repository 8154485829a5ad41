package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.config.RosterFile;
import org.alarmgate.config.RosterJson;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.ledger.ConfigChanges;

/** The assignments, and the record of the edits to the configuration. */
final class SiteResources {
  private SiteResources() {}

  static JsonNode assignments(ApiCall call) {
    return RosterJson.write(call.options().site().roster());
  }

  static JsonNode assign(ApiCall call) {
    byte[] body = call.request().body();
    if (body.length > RosterFile.MAX_BYTES) {
      throw new BadInputException(
          "assignments: larger than the limit of " + RosterFile.MAX_BYTES + " bytes");
    }
    String text = TextFiles.decode(body).strip();
    byte[] csv = text.startsWith("[") || text.startsWith("{") ? RosterJson.toCsv(body) : body;
    call.audit(
        "change-assignments",
        "assignments",
        "the content, and whether it was taken, is among the changes");
    try {
      call.operations().assign(csv);
    } catch (IOException e) {
      throw new HttpError(503, "cannot write " + SiteFiles.ASSIGNMENTS + " (" + e + ")");
    }
    return assignments(call);
  }

  static JsonNode changes(ApiCall call) {
    return Json.array(
        call.reader().changes().list(call.limit()),
        change -> json(change).put("content", change.content()));
  }

  static JsonNode refusedChanges(ApiCall call) {
    return Json.array(call.reader().changes().refused(), SiteResources::json);
  }

  private static ObjectNode json(ConfigChanges.Change change) {
    ObjectNode json =
        Json.object()
            .put("at", change.at().toString())
            .put("subject", change.subject())
            .put("accepted", change.refusal().isEmpty());
    return change.refusal().isEmpty() ? json : json.put("error", change.refusal());
  }
}
