package org.alarmgate.conformance;

/** One departure from a rule. Its texts hold no control characters and are of bounded length. */
public record Finding(Place place, String expected, String actual) {
  public Finding {
    place =
        new Place(
            Printable.of(place.source()),
            place.message(),
            place.part(),
            Printable.of(place.field()));
    expected = Printable.of(expected);
    actual = actual.isEmpty() ? "nothing" : Printable.of(actual);
  }
}
