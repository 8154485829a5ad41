package org.alarmgate.mllp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;

class FrameDecoderTest {
  @Property(tries = 300, seed = "1")
  void framesComeOutWholeHoweverTheReadsFall(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> messages = new ArrayList<>();
    StringBuilder stream = new StringBuilder();
    for (int i = random.nextInt(5); i >= 0; i--) {
      String text =
          random
              .ints(random.nextInt(40), 0, 6)
              .mapToObj(List.of("a", "\r", "\u001cx", "\u000bMS|", "\u00e9", "|")::get)
              .collect(Collectors.joining());
      messages.add("MSH|" + text);
      stream
          .append(Wire.framed("MSH|" + text))
          .append(List.of("", "\n", "\r\n", "\0\0").get(random.nextInt(4)));
    }
    List<String> reads = new ArrayList<>();
    for (int at = 0; at < stream.length(); ) {
      int to = Math.min(stream.length(), at + 1 + random.nextInt(random.nextBoolean() ? 3 : 200));
      reads.add(stream.substring(at, to));
      at = to;
    }
    assertThat(
            decode(1000, reads.toArray(String[]::new)).stream()
                .filter(frame -> !frame.startsWith("STRAY")))
        .containsExactlyElementsOf(
            messages.stream().map(message -> "COMPLETE " + message).toList());
  }

  @Test
  void frameWithoutItsEndIsCutOffByTheNextOrByTheClose() {
    assertThat(decode(1000, "\u000bMSH|one\u000bMSH|two\u001c\r\u000bMSH|three"))
        .containsExactly("CUT_OFF MSH|one", "COMPLETE MSH|two", "CUT_OFF MSH|three");
  }

  @Test
  void frameOverTheLimitIsRefusedAtOnceAndTheNextIsRead() {
    assertThat(decode(8, "\u000bMSH|56789")).containsExactly("TOO_LARGE MSH|5678");
    assertThat(decode(8, "\u000bMSH|56789", "0123\u001c\r" + Wire.framed("MSH|5678")))
        .containsExactly("TOO_LARGE MSH|5678", "COMPLETE MSH|5678");
  }

  private static List<String> decode(int limit, String... reads) {
    EmbeddedChannel channel = new EmbeddedChannel(new FrameDecoder(limit));
    for (String read : reads) {
      channel.writeInbound(Unpooled.copiedBuffer(read, ISO_8859_1));
    }
    channel.finish();
    return channel.inboundMessages().stream()
        .map(Frame.class::cast)
        .map(frame -> frame.state() + " " + new String(frame.bytes(), ISO_8859_1))
        .toList();
  }
}
