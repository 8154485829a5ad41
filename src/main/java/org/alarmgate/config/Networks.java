package org.alarmgate.config;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.input.Value;

/** IP addresses and CIDR ranges, or the word {@code any}. */
public final class Networks implements Predicate<InetAddress> {
  private static final Pattern RANGE =
      Pattern.compile(
          "(\\d{1,3}(?:\\.\\d{1,3}){3}|[\\p{XDigit}:]*:[\\p{XDigit}:.]*)(?:/(\\d{1,3}))?");

  private record Range(BigInteger address, int bytes, int hostBits) {}

  private final List<Range> ranges = new ArrayList<>();

  /** Separated by commas or spaces. Nothing at all is as {@code any}. */
  public Networks(Value value) {
    if (!value.text().isEmpty() && !value.text().equalsIgnoreCase("any")) {
      for (String word : value.text().split("[,\\s]+", -1)) {
        ranges.add(range(new Value(value.place(), word)));
      }
    }
  }

  @Override
  public boolean test(InetAddress peer) {
    byte[] bytes = peer.getAddress();
    BigInteger address = new BigInteger(1, bytes);
    return ranges.isEmpty()
        || ranges.stream()
            .anyMatch(
                range ->
                    range.bytes == bytes.length
                        && range.address.xor(address).bitLength() <= range.hostBits);
  }

  private static Range range(Value value) {
    Matcher range = RANGE.matcher(value.text());
    // Checked first, since Java would look up anything else as a name.
    boolean literal =
        range.matches()
            && (range.group(1).contains(":")
                || Arrays.stream(range.group(1).split("\\.", -1))
                    .allMatch(part -> Integer.parseInt(part) < 256));
    try {
      byte[] bytes =
          literal
              ? InetAddress.getByName(
                      range.group(1).contains(":") ? "[" + range.group(1) + "]" : range.group(1))
                  .getAddress()
              : new byte[0];
      int hostBits =
          !literal
              ? -1
              : range.group(2) == null ? 0 : 8 * bytes.length - Integer.parseInt(range.group(2));
      if (hostBits >= 0) {
        return new Range(new BigInteger(1, bytes), bytes.length, hostBits);
      }
    } catch (UnknownHostException malformed) {
      // Reported below.
    }
    throw value.expected("addresses or ranges such as 10.1.2.0/24, or any");
  }
}
