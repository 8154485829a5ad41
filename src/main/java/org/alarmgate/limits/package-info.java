/**
 * Rules for limit alarms: what the curves say of one ({@link org.alarmgate.limits.LimitRules}), and
 * whether it may wait ({@link org.alarmgate.limits.Urgency}). Constants are for adults and are this
 * project's own choices unless a source is named; docs/limit-alarms.md lists them. Internal.
 */
@NullMarked
package org.alarmgate.limits;

import org.jspecify.annotations.NullMarked;
