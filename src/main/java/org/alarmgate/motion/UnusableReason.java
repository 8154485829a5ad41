package org.alarmgate.motion;

/** Why a second of video is no evidence. */
public enum UnusableReason {
  FROZEN("the picture is frozen"),
  DARK("the picture is dark or blank"),
  LIGHT("the light changed"),
  GAP("too few frames came");

  private final String words;

  UnusableReason(String words) {
    this.words = words;
  }

  @Override
  public String toString() {
    return words;
  }
}
