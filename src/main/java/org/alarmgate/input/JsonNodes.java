package org.alarmgate.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/**
 * Parses JSON into the tree that YAML gives. The YAML parser itself would refuse JSON that is
 * indented with tabs, and take much that is not JSON.
 */
final class JsonNodes {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private JsonNodes() {}

  /** Null for an empty text. */
  static @Nullable Node parse(String name, String text) {
    try (JsonParser parser = JSON.createParser(text)) {
      Node root = parser.nextToken() == null ? null : node(parser);
      if (parser.nextToken() != null) {
        throw new BadInputException(
            name + line(parser.currentTokenLocation()) + ": is not JSON: more follows its end");
      }
      return root;
    } catch (JsonProcessingException e) {
      // The parser goes on to advise settings of its own, which a user cannot change.
      String fault = e.getOriginalMessage().replaceFirst("(?s): (enable `|maybe a ).*", "");
      throw new BadInputException(name + line(e.getLocation()) + ": is not JSON: " + fault, e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The value that begins at the parser's current token. */
  private static Node node(JsonParser parser) throws IOException {
    Optional<Mark> at =
        Optional.of(
            new Mark("", 0, parser.currentTokenLocation().getLineNr() - 1, 0, new int[0], 0));
    if (parser.hasToken(JsonToken.START_OBJECT)) {
      List<NodeTuple> entries = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        Node key = node(parser);
        parser.nextToken();
        entries.add(new NodeTuple(key, node(parser)));
      }
      return new MappingNode(Tag.MAP, true, entries, FlowStyle.FLOW, at, at);
    }
    if (parser.hasToken(JsonToken.START_ARRAY)) {
      List<Node> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(node(parser));
      }
      return new SequenceNode(Tag.SEQ, true, items, FlowStyle.FLOW, at, at);
    }
    Tag tag = parser.hasToken(JsonToken.VALUE_NULL) ? Tag.NULL : Tag.STR;
    return new ScalarNode(tag, true, parser.getText(), ScalarStyle.PLAIN, at, at);
  }

  private static String line(@Nullable JsonLocation at) {
    return at == null ? "" : ": line " + at.getLineNr();
  }
}
