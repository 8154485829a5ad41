package org.alarmgate.signal;

/**
 * One waveform of a monitor.
 *
 * @param name for ECG the lead ({@code I II III aVR aVL aVF V V1}..{@code V6 MCL MCL1}, or {@code
 *     ECG} when not said); otherwise {@code ABP}, {@code ART}, {@code PLETH}, {@code RESP}, {@code
 *     ICP}, or the source's own label
 */
public record Channel(Type type, String name) {
  /** Fixes the unit of a channel's samples. */
  public enum Type {
    /** Millivolts. */
    ECG,
    /** Arterial pressure in mmHg. */
    ABP,
    /** Any scale and offset. */
    PLETH,
    /** Any scale and offset. */
    RESP,
    /** Intracranial pressure in mmHg. */
    ICP,
    OTHER
  }
}
