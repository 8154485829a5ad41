/**
 * Writes ACKs, PCD-04, PCD-05 and a camera's results, and adds a verdict to a monitor's PCD-04.
 * Internal.
 */
@NullMarked
package org.alarmgate.hl7.encode;

import org.jspecify.annotations.NullMarked;
