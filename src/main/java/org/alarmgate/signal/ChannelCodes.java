package org.alarmgate.signal;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Mdc;

/** Which MDC code is which waveform. */
public final class ChannelCodes {
  private static final int LEAD = 131072;
  private static final int POTENTIAL = 131328;
  private static final Map<Integer, String> LEADS = leads();
  private static final Pattern LEAD_NAME = Pattern.compile("MDC_ECG_(?:ELEC_POTL|LEAD)_(\\w+)");

  private record Wave(Code code, Channel channel) {}

  private static final List<Wave> WAVES =
      List.of(
          wave(150036, "MDC_PRESS_BLD_ART_ABP", Channel.Type.ABP, "ABP"),
          wave(150032, "MDC_PRESS_BLD_ART", Channel.Type.ABP, "ART"),
          wave(150648, "MDC_PRESS_BLD_ART_FEMORAL", Channel.Type.ABP, "FEM"),
          wave(150452, "MDC_PULS_OXIM_PLETH", Channel.Type.PLETH, "PLETH"),
          wave(150452, "MDC_PLETH", Channel.Type.PLETH, "PLETH"),
          // Saturation is a number; as a wave it can only be the oximeter's pleth.
          wave(150456, "MDC_PULS_OXIM_SAT_O2", Channel.Type.PLETH, "PLETH"),
          wave(151780, "MDC_IMPED_TTHOR", Channel.Type.RESP, "RESP"),
          wave(151552, "MDC_RESP", Channel.Type.RESP, "RESP"),
          wave(153608, "MDC_PRESS_INTRA_CRAN", Channel.Type.ICP, "ICP"));

  private ChannelCodes() {}

  /** The channel of a wave's code; of type {@code OTHER} when the gateway has no use for it. */
  public static Channel channel(Code code) {
    int number = Mdc.number(code);
    String lead = LEADS.get(number - (number >= POTENTIAL ? POTENTIAL : LEAD));
    if (lead != null) {
      return new Channel(Channel.Type.ECG, lead);
    }
    for (Wave wave : WAVES) {
      if (Mdc.number(wave.code) == number) {
        return wave.channel;
      }
    }
    return byName(code.name().toUpperCase(Locale.ROOT))
        .orElseGet(
            () -> new Channel(Channel.Type.OTHER, code.name().isEmpty() ? code.id() : code.name()));
  }

  /** The code to send a channel under; empty for type {@code OTHER}. */
  public static Optional<Code> code(Channel channel) {
    if (channel.type() == Channel.Type.ECG) {
      int term =
          LEADS.entrySet().stream()
              .filter(lead -> lead.getValue().equals(channel.name()))
              .mapToInt(Map.Entry::getKey)
              .min()
              .orElse(0);
      String suffix = term == 0 ? "" : "_" + channel.name().toUpperCase(Locale.ROOT);
      return Optional.of(Code.mdc(POTENTIAL + term, "MDC_ECG_ELEC_POTL" + suffix));
    }
    return WAVES.stream()
        .filter(wave -> wave.channel.equals(channel))
        .findFirst()
        .or(() -> WAVES.stream().filter(wave -> wave.channel.type() == channel.type()).findFirst())
        .map(Wave::code);
  }

  private static Optional<Channel> byName(String name) {
    Matcher lead = LEAD_NAME.matcher(name);
    if (lead.matches()) {
      return LEADS.values().stream()
          .filter(lead.group(1)::equalsIgnoreCase)
          .findFirst()
          .map(known -> new Channel(Channel.Type.ECG, known));
    }
    return WAVES.stream().filter(w -> w.code.name().equals(name)).findFirst().map(Wave::channel);
  }

  private static Wave wave(int number, String name, Channel.Type type, String label) {
    return new Wave(Code.mdc(number, name), new Channel(type, label));
  }

  /** By term, which is the same under {@code MDC_ECG_LEAD_} and {@code MDC_ECG_ELEC_POTL_}. */
  private static Map<Integer, String> leads() {
    Map<Integer, String> leads = new HashMap<>();
    leads.putAll(Map.of(0, "ECG", 1, "I", 2, "II", 61, "III", 62, "aVR", 63, "aVL", 64, "aVF"));
    leads.putAll(Map.of(67, "V", 87, "V", 75, "MCL", 91, "MCL", 76, "MCL1", 92, "MCL1"));
    for (int chest = 1; chest <= 6; chest++) {
      leads.put(2 + chest, "V" + chest);
    }
    return Map.copyOf(leads);
  }
}
