package org.alarmgate.signal;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.Code;
import org.jspecify.annotations.Nullable;

/** Brings a monitor's units to those of {@link Channel.Type}. */
public final class Units {
  public static final Code MILLIVOLT = Code.mdc(266418, "MDC_DIM_MILLI_VOLT");
  public static final Code MMHG = Code.mdc(266016, "MDC_DIM_MMHG");
  public static final Code DIMENSIONLESS = Code.mdc(262656, "MDC_DIM_DIMLESS");

  private static final double MMHG_PER_KPA = 7.50062;
  private static final double MMHG_PER_CM_WATER = 0.735559;

  /** UCUM can hold the scale too: {@code 10.mV/4096}. */
  private static final Pattern SCALED =
      Pattern.compile("(?:(\\d{1,9}(?:\\.\\d{1,12})?)[.*])?([^/\\d][^/]*)(?:/([1-9]\\d{0,8}))?");

  private Units() {}

  /** The unit in which the samples of a type are held. */
  public static Code of(Channel.Type type) {
    return switch (type) {
      case ECG -> MILLIVOLT;
      case ABP, ICP -> MMHG;
      default -> DIMENSIONLESS;
    };
  }

  /**
   * What to multiply a value in {@code unit} by. No unit is taken as the type's own; the result is
   * empty for a unit that cannot measure the type.
   */
  public static OptionalDouble factor(Channel.Type type, Code unit) {
    Code own = of(type);
    if (own.equals(DIMENSIONLESS) || unit.isEmpty() || unit.id().equals(own.id())) {
      return OptionalDouble.of(1);
    }
    for (String spelling : List.of(unit.id(), unit.name())) {
      Matcher scaled = SCALED.matcher(spelling);
      boolean hasScale = scaled.matches();
      String symbol = (hasScale ? scaled.group(2) : spelling).toLowerCase(Locale.ROOT);
      double factor = own.equals(MILLIVOLT) ? millivolts(symbol) : mmHg(symbol);
      if (factor > 0) {
        return OptionalDouble.of(
            hasScale ? factor * orOne(scaled.group(1)) / orOne(scaled.group(3)) : factor);
      }
    }
    return OptionalDouble.empty();
  }

  private static double millivolts(String symbol) {
    return switch (symbol) {
      case "266418", "mdc_dim_milli_volt", "mv" -> 1;
      case "266419", "mdc_dim_micro_volt", "uv", "\u00b5v", "\u03bcv" -> 1e-3;
      case "266420", "mdc_dim_nano_volt", "nv" -> 1e-6;
      case "266400", "mdc_dim_volt", "mdc_dim_x_volt", "v" -> 1e3;
      default -> 0;
    };
  }

  private static double mmHg(String symbol) {
    return switch (symbol) {
      case "266016", "mdc_dim_mmhg", "mm[hg]", "mmhg" -> 1;
      case "265987", "mdc_dim_kilo_pascal", "kpa" -> MMHG_PER_KPA;
      case "266048", "mdc_dim_cm_h2o", "cm[h2o]", "cmh2o" -> MMHG_PER_CM_WATER;
      default -> 0;
    };
  }

  private static double orOne(@Nullable String number) {
    return number == null ? 1 : Double.parseDouble(number);
  }
}
