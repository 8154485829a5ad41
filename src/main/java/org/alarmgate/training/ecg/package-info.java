/** Trains the network that reads an ECG lead, and measures beat detection. Internal. */
@NullMarked
package org.alarmgate.training.ecg;

import org.jspecify.annotations.NullMarked;
