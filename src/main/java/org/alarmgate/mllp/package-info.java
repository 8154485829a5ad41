/**
 * The MLLP listener and client, on Netty. The client reads each ACK, to confirm that very message.
 * Internal.
 */
@NullMarked
package org.alarmgate.mllp;

import org.jspecify.annotations.NullMarked;
