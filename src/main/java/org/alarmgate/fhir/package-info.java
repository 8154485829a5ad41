/**
 * FHIR in from monitors, in any version, and alarms out to an EHR as R4. The profiles are in {@code
 * conformance/fhir}. Internal.
 */
@NullMarked
package org.alarmgate.fhir;

import org.jspecify.annotations.NullMarked;
