/** Which alarms may be held, and for how long. Internal. */
@NullMarked
package org.alarmgate.policy;

import org.jspecify.annotations.NullMarked;
