package org.alarmgate.gateway.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.Function;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Words;
import org.alarmgate.fhir.ehr.BundleWriter;
import org.alarmgate.hl7.encode.Annotator;
import org.alarmgate.hl7.encode.ChartMessages;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.support.Failures;
import org.slf4j.LoggerFactory;

/** What a destination's messages are written as. */
public enum OutboxFormat {
  /** The PCD-04, annotated. */
  HL7("application/hl7-v2"),
  /** An R4 transaction Bundle. */
  FHIR("application/fhir+json"),
  /** One flat JSON object. */
  JSON("application/json"),
  /** An ORU^R01 result, once for each alarm. */
  ORU("application/hl7-v2"),
  /** An MDM^T02 document with the strip as a PDF, once for each alarm. */
  MDM("application/hl7-v2");

  private final String contentType;

  OutboxFormat(String contentType) {
    this.contentType = contentType;
  }

  public String contentType() {
    return contentType;
  }

  /**
   * Whether it makes one entry in a patient's chart of each alarm, which later messages do not
   * change.
   */
  public boolean isOncePerAlarm() {
    return this == ORU || this == MDM;
  }

  public boolean hasStrip() {
    return this != HL7 && this != JSON;
  }

  /** The same stored message always gives the same bytes (S1). */
  public Function<OutboundMessage, byte[]> writer(ChartOptions chart) {
    return switch (this) {
      case HL7 -> OutboxFormat::pcd04;
      case FHIR -> {
        BundleWriter bundles = new BundleWriter();
        yield outbound -> ChartRecord.of(outbound, chart).bundle(bundles);
      }
      case JSON -> OutboxFormat::json;
      case ORU, MDM -> {
        ChartMessages messages = new ChartMessages();
        yield outbound ->
            this == ORU
                ? ChartRecord.of(outbound, chart).result(messages)
                : ChartRecord.of(outbound, chart).document(messages);
      }
    };
  }

  private static byte[] json(OutboundMessage outbound) {
    ObjectNode json = ItemJson.outcome(outbound.outcome());
    outbound
        .lateness()
        .filter(Lateness::isLate)
        .ifPresent(late -> json.put("lateMs", late.by().toMillis()).put("ended", late.ended()));
    return json.toString().getBytes(UTF_8);
  }

  private static byte[] pcd04(OutboundMessage outbound) {
    byte[] original = outbound.source().message();
    try {
      return outbound.unchanged()
          ? original
          : Annotator.annotate(
              original, outbound.outcome(), outbound.lateness().orElse(Lateness.NONE));
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(OutboxFormat.class)
          .error("Sending an alarm without its verdict", Failures.redacted(e));
      return original;
    }
  }

  @Override
  public String toString() {
    return Words.of(this);
  }
}
