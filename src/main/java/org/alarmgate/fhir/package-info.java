/**
 * What both directions of FHIR share: JSON and XML as elements, data types, and the URLs of the
 * profiles in {@code conformance/fhir}. Internal.
 */
@NullMarked
package org.alarmgate.fhir;

import org.jspecify.annotations.NullMarked;
