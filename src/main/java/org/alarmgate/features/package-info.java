/**
 * From waveforms to a verdict, all but the learned model: what each channel says about an alarm,
 * the features made of that, the guard on {@code likely-false}, and the reason in words. Training
 * and serving both use it. Internal.
 */
@NullMarked
package org.alarmgate.features;

import org.jspecify.annotations.NullMarked;
