package org.alarmgate.signal;

/**
 * One heartbeat as one channel shows it.
 *
 * @param at seconds from the end of the signal, so negative
 * @param size its height, or in a lead its slow body if that is less, as a share of the patient's
 *     usual beat
 * @param likeness correlation of its shape with the usual beat
 * @param repeat correlation of its shape with the beat before it
 * @param trust 0 to 1, that it is a heartbeat and not an artifact
 * @param ventricular 0 to 1, that it starts in the ventricles; 0 for a pulse
 */
public record Beat(
    double at, double size, double likeness, double repeat, double trust, double ventricular) {}
