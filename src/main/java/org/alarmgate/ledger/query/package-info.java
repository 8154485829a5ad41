/** Read-only queries for the console: searches, one alarm in full, and statistics. Internal. */
@NullMarked
package org.alarmgate.ledger.query;

import org.jspecify.annotations.NullMarked;
