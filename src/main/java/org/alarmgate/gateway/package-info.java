/**
 * The path of an alarm, from intake through ledger, scoring and hold to the outboxes. It knows
 * nothing of Camel. Internal.
 *
 * <p>Network threads decode messages and write the histories. One thread, the {@code Loop}, owns
 * the state of every alarm. Scoring has a pool, and each destination a thread, of its own.
 */
@NullMarked
package org.alarmgate.gateway;

import org.jspecify.annotations.NullMarked;
