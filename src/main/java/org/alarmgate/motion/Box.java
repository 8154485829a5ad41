package org.alarmgate.motion;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A box of an MP4 index (ISO/IEC 14496-12). Reading past its end throws a RuntimeException. */
record Box(String type, ByteBuffer body) {
  static String fourLetters(ByteBuffer data, int at) {
    byte[] letters = new byte[4];
    data.get(at, letters);
    return new String(letters, ISO_8859_1);
  }

  /** The boxes inside, which follow so many bytes of this one's own fields. */
  List<Box> children(int fields) {
    List<Box> children = new ArrayList<>();
    for (int at = fields; at + 8 <= body.limit() && body.getInt(at) >= 8; at += body.getInt(at)) {
      children.add(new Box(fourLetters(body, at + 4), body.slice(at + 8, body.getInt(at) - 8)));
    }
    return children;
  }

  Optional<Box> find(String... path) {
    Optional<Box> found = Optional.of(this);
    for (String name : path) {
      found =
          found.flatMap(
              box -> box.children(0).stream().filter(c -> c.type.equals(name)).findFirst());
    }
    return found;
  }

  Box get(String... path) throws IOException {
    return find(path).orElseThrow(() -> new IOException("its index is damaged"));
  }

  /** In version 1 of a box, times take 64 bits. */
  boolean isWide() {
    return body.get(0) == 1;
  }

  /** How many rows a table has. */
  int rows() {
    return body.getInt(4);
  }

  /** One number from a table whose rows have so many numbers of 32 bits. */
  int cell(int row, int column, int columns) {
    return body.getInt(8 + 4 * (row * columns + column));
  }
}
