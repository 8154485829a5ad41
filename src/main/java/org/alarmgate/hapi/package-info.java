/** Teaches HAPI HL7v2 the alarm message of IHE PCD-04. Public API. */
@NullMarked
package org.alarmgate.hapi;

import org.jspecify.annotations.NullMarked;
