package org.alarmgate.fhir.intake;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.fhir.Element;
import org.alarmgate.fhir.MalformedException;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.ChannelCodes;

/** Reads the waveforms and numerics of an Observation and of its components. */
final class ObservationReader {
  private static final String PHD_ALERTING =
      "http://hl7.org/fhir/uv/phd/StructureDefinition/SimpleAlerting";

  /** Of the point-of-care guide's measurement-status codes, those that are no evidence. */
  private static final Set<String> UNTRUSTED =
      Set.of("invalid", "questionable", "not-available", "calibration-ongoing");

  private static final Map<String, Code> FROM_LOINC =
      Map.of(
          "11524-6", Code.mdc(131328, "MDC_ECG_ELEC_POTL"),
          "8867-4", Code.mdc(147842, "MDC_ECG_HEART_RATE"));

  private ObservationReader() {}

  /** The Observation itself and its components: each may hold a value. */
  static List<Element> holders(Element observation) {
    return Stream.concat(Stream.of(observation), observation.all("component").stream()).toList();
  }

  static boolean hasWave(Element observation) {
    return holders(observation).stream().anyMatch(h -> h.get("valueSampledData").exists());
  }

  static boolean isWithdrawn(Element resource) {
    return Set.of("entered-in-error", "cancelled").contains(DataTypes.word(resource.get("status")));
  }

  static Element when(Element observation) {
    return observation.first("effectiveDateTime", "effectivePeriod", "effectiveInstant");
  }

  /** A value that cannot be read costs none of the others. */
  static List<Item> read(Element observation, Origin origin, ZoneId zone, Consumer<Fault> faults) {
    List<Item> items = new ArrayList<>();
    boolean trusted = isTrusted(observation);
    Map<Channel, Instant> ends = new HashMap<>();
    for (Element holder : isWithdrawn(observation) ? List.<Element>of() : holders(observation)) {
      boolean valid = trusted && isTrusted(holder);
      try {
        Element sampled = holder.get("valueSampledData");
        if (sampled.exists()) {
          List<Channel> channels = channels(holder, SampledDataReader.dimensions(sampled));
          SampledDataReader.read(sampled, channels, when(observation), zone, valid, ends)
              .forEach(block -> items.add(new Item.Wave(origin, block)));
        } else if (holder.first("valueQuantity", "valueInteger").exists()) {
          requireCode(holder);
          Measurement read = measurement(holder);
          Measurement kept =
              new Measurement(
                  read.code(),
                  valid ? read.value() : OptionalDouble.empty(),
                  read.unit(),
                  read.low(),
                  read.high());
          items.add(
              new Item.Numeric(
                  origin, kept, DataTypes.time(DataTypes.start(when(observation)), zone)));
        }
      } catch (MalformedException e) {
        faults.accept(e.fault());
      }
    }
    return items;
  }

  static Measurement measurement(Element holder) throws MalformedException {
    Element limits = holder.extension(PHD_ALERTING).extension("currentLimits").get("valueRange");
    return DataTypes.measurement(
        code(holder),
        holder.first("valueQuantity", "valueInteger"),
        limits.exists() ? limits : holder.get("referenceRange"));
  }

  /** What a personal health device says of the limit that was crossed. */
  static String notice(Element holder) {
    return Origins.part(holder.extension(PHD_ALERTING), "thresholdNotificationText");
  }

  static Code code(Element holder) {
    Code code = DataTypes.code(holder.get("code"));
    if (code.isEmpty()) {
      return new Code("", holder.get("code").text("text"), "");
    }
    return code.system().equals("LN") ? FROM_LOINC.getOrDefault(code.id(), code) : code;
  }

  private static void requireCode(Element holder) throws MalformedException {
    if (code(holder).isEmpty()) {
      throw holder.get("code").expected("a code that says what was measured");
    }
  }

  private static boolean isTrusted(Element holder) {
    return Collections.disjoint(DataTypes.words(holder.few("interpretation")), UNTRUSTED);
  }

  /**
   * FHIR has no way to name interleaved dimensions. As many components without a value, or as many
   * MDC codings, are taken for their names; failing that, the code names only the first.
   */
  private static List<Channel> channels(Element holder, int dimensions) throws MalformedException {
    requireCode(holder);
    List<Code> components =
        holder.few("component").stream()
            .filter(component -> !component.first("valueSampledData", "valueQuantity").exists())
            .map(ObservationReader::code)
            .toList();
    List<Code> codings =
        DataTypes.codes(holder.get("code")).stream().filter(c -> Mdc.number(c) != 0).toList();
    for (List<Code> names : List.of(components, codings)) {
      List<Channel> named = names.stream().map(ChannelCodes::channel).distinct().toList();
      if (dimensions > 1 && names.size() == dimensions && named.size() == dimensions) {
        return named;
      }
    }
    Channel first = ChannelCodes.channel(code(holder));
    return IntStream.rangeClosed(1, dimensions)
        .mapToObj(d -> d == 1 ? first : new Channel(Channel.Type.OTHER, first.name() + " #" + d))
        .toList();
  }
}
