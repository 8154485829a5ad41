/** Which alarms may be held, and for how long. Core ring. Internal. */
@NullMarked
package org.alarmgate.policy;

import org.jspecify.annotations.NullMarked;
