/** The files in which a feed is captured, and their format. Internal. */
@NullMarked
package org.alarmgate.capture;

import org.jspecify.annotations.NullMarked;
