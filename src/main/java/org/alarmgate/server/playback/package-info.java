/** Plays captured messages to a gateway, or through a configuration on virtual time. */
@NullMarked
package org.alarmgate.server.playback;

import org.jspecify.annotations.NullMarked;
