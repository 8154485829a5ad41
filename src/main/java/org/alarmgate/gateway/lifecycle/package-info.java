/**
 * Scores, holds and releases alarms. Begin with {@link
 * org.alarmgate.gateway.lifecycle.AlarmStateMachine}. It needs no ledger and no outbox: its
 * decisions go to any {@link org.alarmgate.gateway.lifecycle.AlarmStore}. Internal.
 */
@NullMarked
package org.alarmgate.gateway.lifecycle;

import org.jspecify.annotations.NullMarked;
