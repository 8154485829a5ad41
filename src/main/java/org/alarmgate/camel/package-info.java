/**
 * The {@code alarmgate:} Camel component. {@link org.alarmgate.camel.AlarmgateComponent} and {@link
 * org.alarmgate.camel.AlarmgateHeaders} are the library's whole public Java API; every other
 * package is internal and may change.
 */
@NullMarked
package org.alarmgate.camel;

import org.jspecify.annotations.NullMarked;
