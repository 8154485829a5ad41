/** The commands that measure motion in a video, and evaluate that measure. */
@NullMarked
package org.alarmgate.cli.motion;

import org.jspecify.annotations.NullMarked;
