package org.alarmgate.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** One run of a conformance command, with its report as JSON. */
record ConformanceRun(int exit, JsonNode report, String err) {

  static ConformanceRun of(Object... args) throws IOException {
    Cli cli =
        Cli.run(
            Stream.of(Stream.of("conformance"), Stream.of(args), Stream.of("--format", "json"))
                .flatMap(part -> part)
                .toArray());
    return new ConformanceRun(cli.exit(), new ObjectMapper().readTree(cli.out()), cli.err());
  }

  List<String> rules(String status) {
    return report
        .path("rules")
        .valueStream()
        .filter(rule -> rule.path("status").asText().equals(status))
        .map(rule -> rule.path("id").asText())
        .toList();
  }

  List<String> errors() {
    return report
        .path("findings")
        .valueStream()
        .filter(finding -> finding.path("severity").asText().equals("error"))
        .map(JsonNode::toString)
        .toList();
  }
}
