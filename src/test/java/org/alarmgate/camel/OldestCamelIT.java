package org.alarmgate.camel;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The embedding tests again, with the library jar alone on the oldest Camel. See pom.xml. */
class OldestCamelIT extends EmbeddedTest {
  @Test
  void runsOnThatCamelAndWithoutTheApplication() {
    assertThat(context.getVersion()).isEqualTo(System.getProperty("camel.oldest.version"));
    assertThat(getClass().getResource("/org/alarmgate/cli/Main.class")).isNull();
  }
}
