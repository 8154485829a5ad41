/**
 * Runs stored alarms through another policy or model, with the live state machine on virtual time.
 * Internal.
 */
@NullMarked
package org.alarmgate.gateway.whatif;

import org.jspecify.annotations.NullMarked;
