package org.alarmgate.motion;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.alarmgate.alarm.Motion;
import org.alarmgate.signal.MotionLevels;

/** A picture for setting a camera up: the regions on the first frame, above their three traces. */
public final class MotionPlot {
  private static final int WIDTH = 960;
  private static final int EDGE = 64;
  private static final int PLOT_WIDTH = WIDTH - 2 * EDGE;
  private static final int MAX_FRAME_HEIGHT = 560;
  private static final int TRACE_HEIGHT = 100;
  private static final int BAND_HEIGHT = 20;
  private static final int GAP = 16;

  /** Traces are drawn on a logarithmic axis from 0 to this level. */
  private static final double TOP_LEVEL = 100;

  private record Trace(
      String name, Color colour, Region region, ToDoubleFunction<MotionLevels> level) {}

  private final Recording recording;
  private final List<Second> seconds;
  private final BufferedImage image;
  private boolean labelled = true;

  public MotionPlot(Recording recording) {
    this.recording = recording;
    this.seconds = recording.seconds();
    Frame frame = recording.firstFrame;
    Region bed = recording.bed;
    List<Trace> traces =
        List.of(
            new Trace("left", new Color(0x0099E6), bed.left(), MotionLevels::left),
            new Trace("bed", new Color(0xE6B800), bed, MotionLevels::bed),
            new Trace("right", new Color(0xCC4FCC), bed.right(frame.width), MotionLevels::right));
    double scale =
        Math.min((double) PLOT_WIDTH / frame.width, (double) MAX_FRAME_HEIGHT / frame.height);
    int top = (int) (frame.height * scale) + 2 * GAP;
    int height = top + traces.size() * (TRACE_HEIGHT + GAP) + BAND_HEIGHT + 4 * GAP;
    image = new BufferedImage(WIDTH, height, BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = image.createGraphics();
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    pen.setColor(Color.WHITE);
    pen.fillRect(0, 0, WIDTH, height);
    drawFrame(pen, scale, traces);
    for (Trace trace : traces) {
      drawTrace(pen, trace, top);
      top += TRACE_HEIGHT + GAP;
    }
    drawClasses(pen, top);
    pen.dispose();
  }

  /** False where the system has no font, so that the picture has no words. */
  public boolean isLabelled() {
    return labelled;
  }

  public byte[] png() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", out);
    }
    return bytes.toByteArray();
  }

  private void drawFrame(Graphics2D pen, double scale, List<Trace> traces) {
    Frame frame = recording.firstFrame;
    BufferedImage grey = new BufferedImage(frame.width, frame.height, BufferedImage.TYPE_BYTE_GRAY);
    grey.getRaster().setDataElements(0, 0, frame.width, frame.height, frame.pixels);
    int left = (int) (WIDTH - frame.width * scale) / 2;
    pen.drawImage(grey, left, GAP, (int) (frame.width * scale), (int) (frame.height * scale), null);
    pen.setStroke(new BasicStroke(3));
    for (Trace trace : traces) {
      Region region = trace.region;
      Rectangle2D box =
          new Rectangle2D.Double(
              left + region.x() * scale + 1.5,
              GAP + region.y() * scale + 1.5,
              region.width() * scale - 3,
              region.height() * scale - 3);
      if (!box.isEmpty()) {
        pen.setColor(trace.colour);
        pen.draw(box);
        pen.fill(new Rectangle2D.Double(box.getX(), box.getY(), Math.min(44, box.getWidth()), 18));
        write(pen, trace.name, box.getX() + 4, box.getY() + 13);
      }
    }
  }

  private void drawTrace(Graphics2D pen, Trace trace, int top) {
    pen.setColor(trace.colour);
    for (Second second : seconds) {
      if (second instanceof Second.Seen seen) {
        double height = heightOf(trace.level.applyAsDouble(seen.levels()));
        pen.fill(bar(second, top + TRACE_HEIGHT - height - 1, height + 1));
      }
    }
    pen.setStroke(new BasicStroke(1));
    pen.setColor(Color.GRAY);
    pen.drawRect(EDGE, top, PLOT_WIDTH, TRACE_HEIGHT);
    double threshold = top + TRACE_HEIGHT - heightOf(MotionLevels.THRESHOLD);
    pen.setColor(Color.BLACK);
    pen.draw(new Line2D.Double(EDGE, threshold, EDGE + PLOT_WIDTH, threshold));
    write(pen, trace.name, 12, top + TRACE_HEIGHT / 2.0 + 4);
    for (double level : new double[] {0, MotionLevels.THRESHOLD, 10, TOP_LEVEL}) {
      String text = String.valueOf(level).replaceAll("\\.0$", "");
      write(pen, text, EDGE + PLOT_WIDTH + 6, top + TRACE_HEIGHT - heightOf(level) + 4);
    }
  }

  private void drawClasses(Graphics2D pen, int top) {
    for (Second second : seconds) {
      pen.setColor(
          second instanceof Second.Seen seen ? colour(seen.levels().motion()) : Color.LIGHT_GRAY);
      pen.fill(bar(second, top, BAND_HEIGHT));
    }
    write(pen, "class", 12, top + 15);
    int every = (int) Math.ceil(seconds.size() / 12.0);
    for (int second = 0; second <= seconds.size(); second += every) {
      write(pen, second + " s", leftOf(second) - 4, top + BAND_HEIGHT + GAP);
    }
    write(
        pen,
        "red: no motion in the bed    orange: in the bed only    green: in the bed and beside it"
            + "    grey: no evidence",
        EDGE,
        top + BAND_HEIGHT + 3 * GAP);
  }

  private static Color colour(Motion motion) {
    return switch (motion) {
      case RED -> new Color(0xD62728);
      case ORANGE -> new Color(0xFF8C00);
      case GREEN -> new Color(0x2CA02C);
    };
  }

  private Rectangle2D bar(Second second, double top, double height) {
    double width = Math.max(1, (double) PLOT_WIDTH / seconds.size() - 1);
    return new Rectangle2D.Double(leftOf(second.number()), top, width, height);
  }

  private double leftOf(long second) {
    return EDGE + (double) PLOT_WIDTH * second / seconds.size();
  }

  private static double heightOf(double level) {
    return TRACE_HEIGHT * Math.min(1, Math.log1p(4 * level) / Math.log1p(4 * TOP_LEVEL));
  }

  private void write(Graphics2D pen, String text, double x, double y) {
    if (!labelled) {
      return;
    }
    try {
      pen.setColor(Color.BLACK);
      pen.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 13));
      pen.drawString(text, (float) x, (float) y);
    } catch (RuntimeException | LinkageError | InternalError e) {
      // Which of these comes depends on whether fonts, fontconfig or FreeType is missing.
      labelled = false;
    }
  }
}
