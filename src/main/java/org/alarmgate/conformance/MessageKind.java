package org.alarmgate.conformance;

import org.alarmgate.alarm.Words;

/** What a message is taken for, which decides the rules that apply to it. */
public enum MessageKind {
  PCD_04("PCD-04"),
  PCD_01("PCD-01"),
  PCD_05("PCD-05"),
  ACK("ACK"),
  /** A vendor's results in an HL7 version from before IHE PCD. */
  LEGACY("older HL7"),
  WCTP("WCTP"),
  FHIR("FHIR"),
  OTHER("other");

  private final String label;

  MessageKind(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  @Override
  public String toString() {
    return Words.of(this);
  }
}
