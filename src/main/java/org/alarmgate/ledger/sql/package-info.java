/**
 * Connections, transactions and migrations for SQLite and PostgreSQL, and the lease under which a
 * shard is written. Internal.
 */
@NullMarked
package org.alarmgate.ledger.sql;

import org.jspecify.annotations.NullMarked;
