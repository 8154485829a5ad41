package org.alarmgate.motion;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.BadInputException;

/** A rectangle in the camera's own pixels, counted from the top left corner. */
public record Region(int x, int y, int width, int height) {
  private static final Pattern FORM =
      Pattern.compile("(\\d{1,5})\\s*,\\s*(\\d{1,5})\\s*,\\s*(\\d{1,5})\\s*,\\s*(\\d{1,5})");

  /** Reads {@code X,Y,W,H}, or throws {@link BadInputException}. */
  public static Region parse(String text) {
    Matcher numbers = FORM.matcher(text.strip());
    if (!numbers.matches()) {
      throw new BadInputException(
          "the bed region is '"
              + text
              + "', expected X,Y,W,H: the left and top edges, the width and the height in whole"
              + " pixels, such as 380,60,260,520");
    }
    Region region =
        new Region(
            Integer.parseInt(numbers.group(1)),
            Integer.parseInt(numbers.group(2)),
            Integer.parseInt(numbers.group(3)),
            Integer.parseInt(numbers.group(4)));
    if (region.width == 0 || region.height == 0) {
      throw new BadInputException(
          "the bed region " + region + " is empty, expected a width and a height above 0");
    }
    return region;
  }

  /** Where staff stand: as wide as the bed, about a metre, or as far as the picture goes. */
  Region left() {
    int side = Math.min(width, x);
    return new Region(x - side, y, side, height);
  }

  Region right(int frameWidth) {
    return new Region(x + width, y, Math.min(width, frameWidth - x - width), height);
  }

  @Override
  public String toString() {
    return x + "," + y + "," + width + "," + height;
  }
}
