package org.alarmgate.pdf;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import java.math.BigDecimal;
import java.util.HexFormat;

/** A page's content stream, in millimetres from its top left corner. */
final class Drawing {
  static final double POINTS_PER_MM = 72 / 25.4;

  private final StringBuilder content = new StringBuilder();
  private final double height;

  Drawing(double height) {
    this.height = height;
  }

  /** A colour is {@code 0xRRGGBB}. */
  Drawing pen(int colour, double width) {
    return colour(colour).operator("RG").number(width * POINTS_PER_MM).operator("w 1 j");
  }

  Drawing moveTo(double x, double y) {
    return point(x, y).operator("m");
  }

  Drawing lineTo(double x, double y) {
    return point(x, y).operator("l");
  }

  Drawing stroke() {
    return operator("S");
  }

  /** Until {@link #unclip}, nothing shows outside this rectangle. */
  Drawing clip(double x, double y, double width, double depth) {
    return operator("q")
        .point(x, y + depth)
        .number(width * POINTS_PER_MM)
        .number(depth * POINTS_PER_MM)
        .operator("re W n");
  }

  Drawing unclip() {
    return operator("Q");
  }

  /**
   * {@code size} is in points, and {@code y} is the baseline. Copying the line gives its text as
   * written, whatever its glyphs.
   */
  Drawing text(double x, double y, double size, Fonts.Line line) {
    operator(
            "/Span <</ActualText <FEFF"
                + HexFormat.of().formatHex(line.text().getBytes(UTF_16BE))
                + ">>> BDC BT")
        .point(x, y)
        .operator("Td");
    for (Fonts.Run run : line.runs()) {
      content.append('/').append(run.font()).append(' ');
      number(size).operator("Tf <" + HexFormat.of().formatHex(run.codes()) + "> Tj");
    }
    return operator("ET EMC");
  }

  byte[] bytes() {
    return content.toString().getBytes(US_ASCII);
  }

  private Drawing colour(int rgb) {
    return number((rgb >> 16) / 255.0).number((rgb >> 8 & 255) / 255.0).number((rgb & 255) / 255.0);
  }

  private Drawing point(double x, double y) {
    return number(x * POINTS_PER_MM).number((height - y) * POINTS_PER_MM);
  }

  private Drawing number(double value) {
    content.append(BigDecimal.valueOf(Math.round(100 * value), 2).toPlainString()).append(' ');
    return this;
  }

  private Drawing operator(String name) {
    content.append(name).append('\n');
    return this;
  }
}
