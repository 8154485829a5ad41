/**
 * The tables and the record format that only a cluster uses: shards, receipts, a node's spool,
 * status and commands. Internal.
 */
@NullMarked
package org.alarmgate.ledger.cluster;

import org.jspecify.annotations.NullMarked;
