package org.alarmgate.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.Function;
import org.alarmgate.alarm.Words;
import org.alarmgate.fhir.BundleWriter;
import org.alarmgate.hl7.Annotator;
import org.alarmgate.ledger.Parcel;
import org.slf4j.LoggerFactory;

/** What a destination's messages are written as. */
public enum Format {
  /** The PCD-04, annotated. */
  HL7("application/hl7-v2"),
  /** An R4 transaction Bundle. */
  FHIR("application/fhir+json"),
  /** One flat JSON object. */
  JSON("application/json");

  private final String contentType;

  Format(String contentType) {
    this.contentType = contentType;
  }

  public String contentType() {
    return contentType;
  }

  /** The same parcel always gives the same bytes (S1). */
  Function<Parcel, byte[]> writer() {
    return switch (this) {
      case HL7 -> Format::pcd04;
      case FHIR -> {
        BundleWriter bundles = new BundleWriter();
        yield parcel -> bundles.write(parcel.outcome(), parcel.strip());
      }
      case JSON -> parcel -> ItemJson.outcome(parcel.outcome()).toString().getBytes(UTF_8);
    };
  }

  private static byte[] pcd04(Parcel parcel) {
    byte[] original = parcel.report().message();
    try {
      return parcel.asItCame() ? original : Annotator.annotate(original, parcel.outcome());
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(Format.class)
          .error("Sending an alarm without its verdict: {}", Failures.describe(e));
      return original;
    }
  }

  @Override
  public String toString() {
    return Words.of(this);
  }
}
