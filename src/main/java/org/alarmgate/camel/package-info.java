/**
 * The {@code alarmgate:} Camel component. Its public API is {@link
 * org.alarmgate.camel.AlarmgateComponent}, {@link org.alarmgate.camel.AlarmgateHeaders} and {@link
 * org.alarmgate.camel.AlarmgateMode}. With {@code org.alarmgate.hapi}, that is the whole of the
 * library's; all else is internal and may change.
 */
@NullMarked
package org.alarmgate.camel;

import org.jspecify.annotations.NullMarked;
