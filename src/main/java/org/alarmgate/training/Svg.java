package org.alarmgate.training;

import static org.alarmgate.training.Tables.format;

/** A drawing for the HTML report. Colours come from the report's style sheet. */
final class Svg {
  private final StringBuilder content = new StringBuilder();
  private final StringBuilder path = new StringBuilder();
  private boolean penDown;

  Svg(int width, int height, String description) {
    content.append(
        format(
            "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">",
            width, height, escape(description)));
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** Adds a point to the line being drawn. A NaN leaves a gap. */
  Svg to(double x, double y) {
    if (Double.isFinite(y)) {
      path.append(format(penDown ? "L%.1f %.1f" : "M%.1f %.1f", x, y));
    }
    penDown = Double.isFinite(y);
    return this;
  }

  /** Ends the line being drawn. */
  void stroke(String style) {
    content.append("<path class=\"").append(style).append("\" d=\"").append(path).append("\"/>");
    path.setLength(0);
    penDown = false;
  }

  void dot(double x, double y, String style, String tip) {
    content.append(
        format(
            "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\"><title>%s</title></circle>",
            style, x, y, escape(tip)));
  }

  /** {@code anchor} is start, middle or end. */
  void text(double x, double y, String anchor, String text) {
    content.append(
        format(
            "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>",
            x, y, anchor, escape(text)));
  }

  void upwardText(double x, double y, String text) {
    content.append(
        format(
            "<text transform=\"translate(%.1f %.1f) rotate(-90)\" text-anchor=\"middle\">%s</text>",
            x, y, escape(text)));
  }

  @Override
  public String toString() {
    return content + "</svg>";
  }
}
