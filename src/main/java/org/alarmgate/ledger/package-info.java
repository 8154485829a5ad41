/** The durable record of alarms and of what each destination is still owed. Internal. */
@NullMarked
package org.alarmgate.ledger;

import org.jspecify.annotations.NullMarked;
