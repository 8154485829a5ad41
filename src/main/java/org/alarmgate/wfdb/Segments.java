package org.alarmgate.wfdb;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.signal.Channel;

/**
 * Joins the segments of a record. Each may have its own signals and gains, and there may be gaps
 * between them.
 */
final class Segments {
  private Segments() {}

  /**
   * {@code reader} gives the signals of a segment. Where a segment lacks a signal, that is invalid.
   */
  static List<Signal> join(
      Header header, Function<Header.Segment, List<Signal>> reader, String place) {
    long frames = header.segments().stream().mapToLong(Header.Segment::frames).sum();
    Recording.requireRoom(frames, place);
    Map<Channel, Signal> joined = new LinkedHashMap<>();
    long samples = 0;
    long at = 0;
    for (Header.Segment segment : header.segments()) {
      for (Signal part : segment.hasSignal() ? reader.apply(segment) : List.<Signal>of()) {
        long perFrame = Math.round(part.rateHz() / header.rateHz());
        Signal whole = joined.get(part.channel());
        if (whole == null) {
          samples += frames * perFrame;
          Recording.requireRoom(samples, place);
          float[] invalid = new float[(int) (frames * perFrame)];
          Arrays.fill(invalid, Float.NaN);
          whole =
              new Signal(
                  part.channel(),
                  header.rateHz() * perFrame,
                  part.gain(),
                  part.baseline(),
                  invalid);
          joined.put(part.channel(), whole);
        }
        if (whole.rateHz() != part.rateHz()
            || part.samples().length != segment.frames() * perFrame) {
          throw new BadInputException(
              "%s: %s of the segment %s has another rate or length than this header gives"
                  .formatted(place, part.channel().name(), segment.name()));
        }
        System.arraycopy(
            part.samples(), 0, whole.samples(), (int) (at * perFrame), part.samples().length);
      }
      at += segment.frames();
    }
    return List.copyOf(joined.values());
  }
}
