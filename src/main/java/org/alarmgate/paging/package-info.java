/** Who is paged for an alarm, and who next when nobody accepts it. Internal. */
@NullMarked
package org.alarmgate.paging;

import org.jspecify.annotations.NullMarked;
