package org.alarmgate.conformance.check;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.alarmgate.conformance.MessageKind;
import org.alarmgate.conformance.Rule;

/** The rules for MSH, and for the syntax and order of segments. */
final class HeaderRules {
  private static final String PROFILES = "1.3.6.1.4.1.19376.1.6.1.";
  private static final Pattern EUI_64 = Pattern.compile("\\p{XDigit}{16}");

  private HeaderRules() {}

  /** By content before MSH-9, so that an alarm of the wrong type is checked as the alarm it is. */
  static MessageKind kind(Er7 message, List<Group> groups) {
    Segment header = message.header();
    String type = header.component(9, 1);
    String trigger = header.component(9, 2);
    String profile = header.component(21, 3);
    boolean answers = message.first("MSA").isPresent();
    if (type.equals("ACK") && groups.isEmpty()) {
      return MessageKind.ACK;
    }
    boolean hasPhase = Alert.in(groups).flatMap(alert -> alert.row(Facet.PHASE)).isPresent();
    if (((trigger.equals("R41") || type.equals("ORA")) && (answers || !hasPhase))
        || (answers
            && !groups.isEmpty()
            && (profile.equals(PROFILES + "5.1") || message.first("PRT").isPresent()))) {
      return MessageKind.PCD_05;
    }
    if (trigger.equals("R40")
        || profile.equals(PROFILES + "4.1")
        || groups.stream().anyMatch(Group::isAlert)) {
      return MessageKind.PCD_04;
    }
    if (profile.equals(PROFILES + "1.1")) {
      return MessageKind.PCD_01;
    }
    if (type.equals("ORU") && (trigger.equals("R01") || trigger.isEmpty())) {
      boolean mdc =
          groups.stream().flatMap(g -> g.rows().stream()).anyMatch(row -> row.term(3).isMdc());
      return mdc || header.component(12, 1).equals("2.6") ? MessageKind.PCD_01 : MessageKind.LEGACY;
    }
    return MessageKind.OTHER;
  }

  static void check(MessageCheck probe, MessageKind kind, List<Rule> fieldRules) {
    Er7 message = probe.message();
    Segment header = message.header();
    syntax(probe);
    for (Rule rule : fieldRules) {
      rule.field()
          .filter(field -> field.in().contains(kind))
          .ifPresent(field -> field(probe, rule, field));
    }
    probe.expect(
        "msh.delimiters",
        (header.text(1) + header.text(2)).equals("|^~\\&"),
        header,
        2,
        "^~\\& after |");
    if (header.text(3).contains("EUI")) {
      boolean ok =
          EUI_64.matcher(header.component(3, 2)).matches()
              && header.component(3, 3).equals("EUI-64");
      probe.expect("msh.eui-64", ok, header, 3, "name^16 hex digits^EUI-64");
    }
    probe.expect(
        "input.kind", kind != MessageKind.OTHER, header, 9, "PCD-01, PCD-04, PCD-05 or an ACK");
    switch (kind) {
      case PCD_04 -> transaction(probe, "ORU^R40^ORU_R40", PROFILES + "4.1");
      case PCD_01 -> transaction(probe, "ORU^R01^ORU_R01", PROFILES + "1.1");
      case PCD_05 -> transaction(probe, "ORA^R41^ORA_R41", PROFILES + "5.1");
      case OTHER ->
          probe.expect("msh.type", !header.component(9, 1).isEmpty(), header, 9, "a message type");
      default -> {}
    }
    if (kind == MessageKind.PCD_04 || kind == MessageKind.PCD_01) {
      order(probe, kind);
      patient(probe);
    }
  }

  private static void field(MessageCheck probe, Rule rule, Rule.Field field) {
    Optional<Segment> found = probe.message().first(field.segment());
    if (found.isEmpty()) {
      probe.present(rule.id(), false, field.segment() + "-" + field.number(), "a value");
      return;
    }
    Segment segment = found.get();
    String value =
        field.component() == 0
            ? segment.joined(field.number())
            : segment.component(field.number(), field.component());
    if (rule.values().isEmpty()) {
      probe.expect(rule.id(), !value.isEmpty(), segment, field.number(), "a value");
    } else {
      probe.oneOf(rule.id(), segment, field.number(), value);
    }
  }

  private static void syntax(MessageCheck probe) {
    Er7 message = probe.message();
    String charset = message.header().component(18, 1);
    if (probe.expect(
        "msh.charset",
        Er7.charset(charset).isPresent(),
        message.header(),
        18,
        "a name from HL7 table 0211")) {
      probe.expect(
          "text.charset",
          message.misencoded().isEmpty(),
          message.header(),
          18,
          charset.isEmpty() ? "only ASCII" : "only " + charset,
          message
              .misencoded()
              .map(segment -> "other bytes in segment " + segment.number())
              .orElse(""));
    }
    for (Segment segment : message.segments()) {
      if (!Er7.isName(segment.name())) {
        probe.expect(
            "segment.name",
            false,
            segment,
            0,
            "a name such as OBX",
            probe.personal(segment.name()));
        continue;
      }
      probe.expect("segment.name", true, segment, 0, "");
      int from = segment.is("MSH") ? 3 : 1;
      for (int field = from; field <= segment.lastField(); field++) {
        if (segment.text(field).indexOf(segment.escape()) >= 0) {
          long escapes = segment.text(field).chars().filter(c -> c == segment.escape()).count();
          probe.expect(
              "text.escape",
              escapes % 2 == 0,
              segment,
              field,
              "escape characters in pairs",
              probe.personal(segment.text(field)));
        }
      }
    }
  }

  private static void transaction(MessageCheck probe, String type, String oid) {
    Segment header = probe.message().header();
    // The framework's appendix B.1 itself prints this for PCD-05.
    if (type.startsWith("ORA") && header.joined(9).equals("ORU^R41^ORU_R41")) {
      probe.expect("alert.spelling", false, header, 9, type);
    } else {
      probe.expect("msh.type", header.joined(9).equals(type), header, 9, type);
    }
    boolean named = header.repeats(21).stream().anyMatch(profile -> profile.contains(oid));
    probe.expect("msh.profile", named, header, 21, "the OID " + oid);
  }

  /** Segments that the profile does not name are left alone, wherever they are. */
  private static void order(MessageCheck probe, MessageKind kind) {
    String last = "MSH";
    for (Segment segment : probe.message().segments().stream().skip(1).toList()) {
      // Only PCD-01 may go on to another patient.
      List<String> after =
          switch (segment.name()) {
            case "MSH" -> List.of();
            case "PID" ->
                kind == MessageKind.PCD_01 ? List.of("MSH", "OBR", "OBX") : List.of("MSH");
            case "PV1" -> List.of("MSH", "PID");
            case "OBR" -> List.of(last);
            case "OBX" -> List.of("OBR", "OBX");
            default -> null;
          };
      if (after != null) {
        boolean ok = after.contains(last);
        String expected =
            ok ? "" : after.isEmpty() ? "one MSH" : "after " + String.join(" or ", after);
        probe.expect("segment.order", ok, segment, 0, expected, ok ? "" : "after " + last);
        last = segment.name();
      }
    }
    if (probe.present(
        "segment.request", probe.message().first("OBR").isPresent(), "OBR", "an OBR")) {
      probe.present("segment.request", probe.message().first("OBX").isPresent(), "OBX", "an OBX");
    }
  }

  private static void patient(MessageCheck probe) {
    probe
        .message()
        .first("PID")
        .ifPresent(
            pid -> probe.expect("patient.id", !pid.component(3, 1).isEmpty(), pid, 3, "an id", ""));
    Optional<Segment> visit = probe.message().first("PV1");
    if (visit.isEmpty()) {
      probe.present("patient.bed", false, "PV1-3", "unit^room^bed");
      return;
    }
    Segment pv1 = visit.get();
    boolean placed = !pv1.component(3, 2).isEmpty() || !pv1.component(3, 3).isEmpty();
    probe.expect(
        "patient.bed", placed, pv1, 3, "unit^room^bed", placed ? "" : probe.personal(pv1.text(3)));
  }
}
