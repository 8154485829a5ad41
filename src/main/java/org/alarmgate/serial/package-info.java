/**
 * TAP and ESPA 4.4.4: paging over a serial line, which a device server offers as a TCP port.
 * Internal.
 */
@NullMarked
package org.alarmgate.serial;

import org.jspecify.annotations.NullMarked;
