/** The vocabulary of alarms, in the words of IHE ACM and IEC 60601-1-8. Internal. */
@NullMarked
package org.alarmgate.alarm;

import org.jspecify.annotations.NullMarked;
