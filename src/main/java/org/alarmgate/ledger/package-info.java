/**
 * The durable record: alarms, their messages and outcomes, what each destination is still owed,
 * pages, reviews and the audit trail. Internal.
 */
@NullMarked
package org.alarmgate.ledger;

import org.jspecify.annotations.NullMarked;
