/**
 * Watches destinations and feeds, and raises the gateway's own technical alarms (S9, S10).
 * Internal.
 */
@NullMarked
package org.alarmgate.gateway.supervision;

import org.jspecify.annotations.NullMarked;
