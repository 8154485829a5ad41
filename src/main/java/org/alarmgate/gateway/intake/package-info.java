/**
 * Takes a message on the thread that read it. Signal goes into the bed's history, alarms go to the
 * tracker, and the reply waits until they are on disk. Internal.
 */
@NullMarked
package org.alarmgate.gateway.intake;

import org.jspecify.annotations.NullMarked;
