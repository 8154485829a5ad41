/**
 * Alarms as FHIR R4, and their way to an EHR. The profiles are in {@code conformance/fhir}.
 * Internal.
 */
@NullMarked
package org.alarmgate.fhir;

import org.jspecify.annotations.NullMarked;
