/**
 * Stores each decision in the ledger, and sends it to every destination from a queue and a thread
 * of that destination's own. Internal.
 */
@NullMarked
package org.alarmgate.gateway.delivery;

import org.jspecify.annotations.NullMarked;
