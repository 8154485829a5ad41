package org.alarmgate.feed;

/**
 * What a wave's counts mean, where its messages do not say or say it wrongly.
 *
 * @param step of one count, in mV or mmHg
 * @param zero the count that means 0
 */
public record WaveScale(double step, double zero) {}
