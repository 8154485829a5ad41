/** Waveforms, each bed's history of them, and the signal processing that reads them. Internal. */
@NullMarked
package org.alarmgate.signal;

import org.jspecify.annotations.NullMarked;
