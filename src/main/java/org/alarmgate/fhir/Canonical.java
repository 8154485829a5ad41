package org.alarmgate.fhir;

/** The URLs of our profiles, extensions, code systems and identifier systems. */
final class Canonical {
  static final String BASE = "https://alarmgate.org/fhir";
  static final String MDC = "urn:iso:std:iso:11073:10101";
  static final String UCUM = "http://unitsofmeasure.org";

  private Canonical() {}

  static String structure(String name) {
    return BASE + "/StructureDefinition/" + name;
  }

  static String codeSystem(String name) {
    return BASE + "/CodeSystem/" + name;
  }

  static String identifiers(String name) {
    return BASE + "/sid/" + name;
  }
}
