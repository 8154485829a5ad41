/**
 * Writes an alarm as an R4 transaction Bundle, and posts it to an EHR with the site's credentials.
 * Internal.
 */
@NullMarked
package org.alarmgate.fhir.ehr;

import org.jspecify.annotations.NullMarked;
