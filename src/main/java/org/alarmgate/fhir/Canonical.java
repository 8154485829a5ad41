package org.alarmgate.fhir;

/** The URLs of our profiles, extensions, code systems and identifier systems. */
public final class Canonical {
  public static final String BASE = "https://alarmgate.org/fhir";
  public static final String MDC = "urn:iso:std:iso:11073:10101";
  public static final String UCUM = "http://unitsofmeasure.org";

  private Canonical() {}

  public static String structure(String name) {
    return BASE + "/StructureDefinition/" + name;
  }

  public static String codeSystem(String name) {
    return BASE + "/CodeSystem/" + name;
  }

  public static String identifiers(String name) {
    return BASE + "/sid/" + name;
  }
}
