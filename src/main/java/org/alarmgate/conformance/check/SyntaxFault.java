package org.alarmgate.conformance.check;

import com.fasterxml.jackson.core.JsonProcessingException;
import javax.xml.stream.XMLStreamException;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.RuleCounts;

/** Says where and why a document cannot be parsed. Parsers quote the text, so that is masked. */
final class SyntaxFault {
  private SyntaxFault() {}

  static Place place(Place place, XMLStreamException fault) {
    var at = fault.getLocation();
    return at == null
        ? place
        : place.at("line " + at.getLineNumber() + ", column " + at.getColumnNumber(), "");
  }

  static Place place(Place place, JsonProcessingException fault) {
    var at = fault.getLocation();
    return at == null
        ? place
        : place.at("line " + at.getLineNr() + ", column " + at.getColumnNr(), "");
  }

  static String describe(XMLStreamException fault, RuleCounts counts) {
    String text =
        String.valueOf(fault.getMessage()).replaceFirst("(?s)^ParseError.*?Message: ", "");
    return counts.showsPatients() ? text : text.replaceAll("\"(?!wctp)[^\"\\s]{2,}\"", "\"***\"");
  }

  static String describe(JsonProcessingException fault, RuleCounts counts) {
    String text =
        String.valueOf(fault.getOriginalMessage())
            .replaceFirst("(?s) \\((start marker|for \\w+ starting) at.*", "");
    return counts.showsPatients() ? text : text.replaceAll("'[^'\\s]{2,}'", "'***'");
  }
}
