/**
 * Reads alarms, waveforms and numerics from monitors' FHIR, in any version, and answers their
 * requests. Internal.
 */
@NullMarked
package org.alarmgate.fhir.intake;

import org.jspecify.annotations.NullMarked;
