/** Waveforms, and the signal processing that finds their beats and rhythms. Internal. */
@NullMarked
package org.alarmgate.signal;

import org.jspecify.annotations.NullMarked;
