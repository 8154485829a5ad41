package org.alarmgate.wfdb;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.signal.Channel;

/** Turns the interleaved counts of a record's signal files into signals. */
final class SignalFiles {
  private SignalFiles() {}

  static List<Signal> read(Header header, Folder folder, String place, int maxBytes) {
    Map<String, List<Header.Line>> byFile = new LinkedHashMap<>();
    for (Header.Line line : header.signals()) {
      byFile
          .computeIfAbsent(Header.beside(line.file(), place), file -> new ArrayList<>())
          .add(line);
    }
    List<Signal> signals = new ArrayList<>();
    Set<Channel> taken = new HashSet<>();
    byFile.forEach(
        (file, lines) -> {
          if (lines.stream().map(Header.Line::format).distinct().count() > 1) {
            throw new BadInputException(place + ": gives " + file + " more than one format");
          }
          Frames frames = Frames.of(header, lines, folder.read(file, maxBytes), folder.place(file));
          int position = 0;
          for (Header.Line line : lines) {
            Channel channel = unique(Vocabulary.channel(line.description()), taken);
            double gain = line.gain() / factor(channel, line, place);
            signals.add(
                new Signal(
                    channel,
                    header.rateHz() * line.perFrame(),
                    gain,
                    line.baseline(),
                    frames.samples(line, position, gain)));
            position += line.perFrame();
          }
        });
    return signals;
  }

  private static double factor(Channel channel, Header.Line line, String place) {
    String expected = channel.type() == Channel.Type.ECG ? "mV, uV or V" : "mmHg, kPa or cmH2O";
    return Vocabulary.factor(channel.type(), line.unit())
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s: the unit of %s is '%s', expected %s"
                        .formatted(place, channel.name(), line.unit(), expected)));
  }

  /** A second signal of the same name becomes {@code ECG#2}. */
  private static Channel unique(Channel channel, Set<Channel> taken) {
    Channel free = channel;
    for (int n = 2; !taken.add(free); n++) {
      free = new Channel(channel.type(), channel.name() + "#" + n);
    }
    return free;
  }

  /** {@code counts} gives the count at an index of the frames, one after another. */
  private record Frames(IntUnaryOperator counts, int width, int count) {
    static Frames of(Header header, List<Header.Line> lines, byte[] data, String place) {
      Header.Line first = lines.get(0);
      int width = lines.stream().mapToInt(Header.Line::perFrame).sum();
      IntUnaryOperator counts = index -> first.format().count(data, first.byteOffset(), index);
      long held = first.format().samplesIn((long) data.length - first.byteOffset()) / width;
      if (first.format().isFlac()) {
        int perFrame = first.perFrame();
        if (lines.stream().anyMatch(line -> line.perFrame() != perFrame)) {
          throw new BadInputException(place + ": is FLAC, so its signals must all have one rate");
        }
        // Here the offset counts samples.
        int[][] channels = Flac.decode(data, lines.size(), place);
        counts =
            index ->
                channels[index % width / perFrame][
                    first.byteOffset() + index / width * perFrame + index % perFrame];
        held = Math.max(0, channels[0].length - first.byteOffset()) / perFrame;
      }
      if (held < header.frames()) {
        throw new BadInputException(
            "%s: is cut short: it holds %s samples a signal, and the header says %s"
                .formatted(place, held, header.frames()));
      }
      return new Frames(counts, width, (int) (header.frames() == 0 ? held : header.frames()));
    }

    float[] samples(Header.Line line, int position, double gain) {
      float[] samples = new float[count * line.perFrame()];
      int invalid = line.format().invalid();
      for (int i = 0; i < samples.length; i++) {
        int frame = i / line.perFrame() + line.skew();
        int value =
            frame < count
                ? counts.applyAsInt(frame * width + position + i % line.perFrame())
                : invalid;
        samples[i] =
            value == invalid ? Float.NaN : (float) ((value - (double) line.baseline()) / gain);
      }
      return samples;
    }
  }
}
