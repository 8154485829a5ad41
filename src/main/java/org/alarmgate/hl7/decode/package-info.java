/**
 * Reads alarms, waveforms, numerics and admissions from IHE PCD and ADT messages, in a site's
 * dialects. Internal.
 */
@NullMarked
package org.alarmgate.hl7.decode;

import org.jspecify.annotations.NullMarked;
