/** The commands that play the part of monitors: {@code demo} and {@code replay}. */
@NullMarked
package org.alarmgate.cli.simulation;

import org.jspecify.annotations.NullMarked;
