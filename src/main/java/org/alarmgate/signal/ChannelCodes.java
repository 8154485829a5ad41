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

  /**
   * Any other systemic artery. The pulmonary one has a pulse, but not the pressures that are looked
   * for.
   */
  private static final Pattern ARTERY_NAME =
      Pattern.compile("MDC_PRESS_BLD_ART_(?!PULM)([A-Z]+)(?<!SYS|DIA|MEAN)");

  private static final Pattern ARTERY =
      Pattern.compile(
          "(?i)(?<![a-z])(art|artery|arterial|aort[a-z]*|radial|femoral|brachial)(?![a-z])");
  private static final Pattern NO_ARTERY = Pattern.compile("(?i)pulm|vein|venous");
  private static final int UNLABELLED_PRESSURE = 150016;

  private record Wave(Code code, Channel channel) {}

  private static final List<Wave> WAVES =
      List.of(
          wave(150036, "MDC_PRESS_BLD_ART_ABP", Channel.Type.ABP, "ABP"),
          wave(150032, "MDC_PRESS_BLD_ART", Channel.Type.ABP, "ART"),
          wave(150648, "MDC_PRESS_BLD_ART_FEMORAL", Channel.Type.ABP, "FEM"),
          wave(150680, "MDC_PRESS_BLD_ART_BRACHIAL", Channel.Type.ABP, "BAP"),
          wave(150056, "MDC_PRESS_BLD_ART_UMB", Channel.Type.ABP, "UAP"),
          wave(150028, "MDC_PRESS_BLD_AORT", Channel.Type.ABP, "AO"),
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

  /**
   * Likewise. A blood pressure with no label is arterial if the name of its {@code site} says so.
   */
  public static Channel channel(Code code, String site) {
    return Mdc.number(code) == UNLABELLED_PRESSURE
            && ARTERY.matcher(site).find()
            && !NO_ARTERY.matcher(site).find()
        ? new Channel(Channel.Type.ABP, "ART")
        : channel(code);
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
    Matcher artery = ARTERY_NAME.matcher(name);
    return WAVES.stream()
        .filter(w -> w.code.name().equals(name))
        .findFirst()
        .map(Wave::channel)
        .or(
            () ->
                artery.matches()
                    ? Optional.of(new Channel(Channel.Type.ABP, artery.group(1)))
                    : Optional.empty());
  }

  private static Wave wave(int number, String name, Channel.Type type, String label) {
    return new Wave(Code.mdc(number, name), new Channel(type, label));
  }

  /** By term, which is the same under {@code MDC_ECG_LEAD_} and {@code MDC_ECG_ELEC_POTL_}. */
  private static Map<Integer, String> leads() {
    Map<Integer, String> leads = new HashMap<>();
    // A run of terms begins at each key (IEEE 11073-10101, as SCP-ECG numbers them). "d" is
    // derived.
    Map.of(
            0,
            "ECG I II V1 V2 V3 V4 V5 V6 V7 V2R V3R V4R V5R V6R V7R X Y Z CC5 CM5 LA RA LL fI fE fC fA fM fF fH dI dII dV1 dV2 dV3 dV4 dV5 dV6",
            61,
            "III aVR aVL aVF aVRneg V8 V9 V8R V9R D A J Defib Extern A1 A2 A3 A4",
            86,
            "C V VR VL VF MCL MCL1 MCL2 MCL3 MCL4 MCL5 MCL6 CC CC1 CC2 CC3 CC4 CC6 CC7 CM CM1 CM2 CM3 CM4 CM6 dIII daVR daVL daVF",
            121,
            "CM7 CH5 CS5 CB5 CR5 ML AB1 AB2 AB3 AB4 ES AS AI S",
            147,
            "RL CV5RL CV6LL CV6LU V10")
        .forEach(
            (first, run) -> {
              String[] names = run.split(" ", -1);
              for (int i = 0; i < names.length; i++) {
                leads.put(first + i, names[i]);
              }
            });
    // Monitors use these three as an older edition had them.
    leads.putAll(Map.of(67, "V", 75, "MCL", 76, "MCL1"));
    return Map.copyOf(leads);
  }
}
