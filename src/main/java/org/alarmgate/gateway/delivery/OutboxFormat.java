package org.alarmgate.gateway.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.function.Function;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Words;
import org.alarmgate.fhir.ehr.BundleWriter;
import org.alarmgate.hl7.encode.Annotator;
import org.alarmgate.hl7.encode.ChartMessages;
import org.alarmgate.hl7.encode.ShortResultWriter;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.paging.PageText;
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
  /** A short ORU^R01 with a pager's text. */
  SHORT_ORU("application/hl7-v2"),
  /** A pager's text alone. */
  TEXT("text/plain; charset=utf-8"),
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

  /** Whether it is for a patient's chart, and so has the strip. */
  public boolean isForChart() {
    return this == FHIR || isOncePerAlarm();
  }

  /** Whether each message of it makes a pager sound. */
  boolean isPagerText() {
    return this == SHORT_ORU || this == TEXT;
  }

  /** The same stored message always gives the same bytes (S1). */
  Function<OutboundMessage, byte[]> writer(ChartOptions chart, PageText text) {
    Function<OutboundMessage, ChartRecord> record =
        outbound -> ChartRecord.of(outbound, chart, bedOf(outbound, text));
    return switch (this) {
      case HL7 -> outbound -> pcd04(outbound, text);
      case FHIR -> {
        BundleWriter bundles = new BundleWriter();
        yield record.andThen(each -> each.bundle(bundles));
      }
      case JSON -> outbound -> json(outbound, text);
      case SHORT_ORU ->
          outbound ->
              ShortResultWriter.write(
                  outbound.outcome(), bedOf(outbound, text), line(outbound, text));
      case TEXT -> outbound -> line(outbound, text).getBytes(UTF_8);
      case ORU, MDM -> {
        ChartMessages messages = new ChartMessages();
        yield record.andThen(each -> this == ORU ? each.result(messages) : each.document(messages));
      }
    };
  }

  private static Bed bedOf(OutboundMessage outbound, PageText text) {
    return text.bedName().apply(outbound.outcome().alarm().origin().bed());
  }

  /** Empty if the destination knows the bed by the monitor's name. */
  private static String otherName(OutboundMessage outbound, PageText text) {
    Bed bed = bedOf(outbound, text);
    return bed.equals(outbound.outcome().alarm().origin().bed()) ? "" : bed.toString();
  }

  private static String line(OutboundMessage outbound, PageText text) {
    Lateness lateness = outbound.lateness().orElse(Lateness.NONE);
    return text.of(outbound.outcome(), lateness, lateness.ended());
  }

  private static byte[] json(OutboundMessage outbound, PageText text) {
    ObjectNode json = ItemJson.outcome(outbound.outcome());
    outbound
        .lateness()
        .filter(Lateness::isLate)
        .ifPresent(late -> json.put("lateMs", late.by().toMillis()).put("ended", late.ended()));
    Optional.of(otherName(outbound, text))
        .filter(name -> !name.isEmpty())
        .ifPresent(name -> json.put("bedName", name));
    return (text.isCustom() ? json.put("page", line(outbound, text)) : json)
        .toString()
        .getBytes(UTF_8);
  }

  private static byte[] pcd04(OutboundMessage outbound, PageText text) {
    byte[] original = outbound.source().message();
    try {
      return outbound.unchanged()
          ? original
          : Annotator.annotate(
              original,
              outbound.outcome(),
              outbound.lateness().orElse(Lateness.NONE),
              new Annotator.Extras(
                  text.isCustom() ? line(outbound, text) : "", otherName(outbound, text), ""));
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
