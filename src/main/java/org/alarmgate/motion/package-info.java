/**
 * Camera motion after Muroi et al. (2020): video files and network cameras in, a level for the bed
 * and each side of it out, once a second. Internal.
 *
 * <p>Frames live in memory until the next one has been compared with them (S11).
 */
@NullMarked
package org.alarmgate.motion;

import org.jspecify.annotations.NullMarked;
