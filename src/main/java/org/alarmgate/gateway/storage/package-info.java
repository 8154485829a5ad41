/**
 * Keeps the event loop from ever waiting for the ledger, and notices a ledger that fails or hangs.
 * Internal.
 */
@NullMarked
package org.alarmgate.gateway.storage;

import org.jspecify.annotations.NullMarked;
