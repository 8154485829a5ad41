/**
 * Named daemon threads, and exceptions made fit for a log. Any package outside the core may use it.
 * Internal.
 */
@NullMarked
package org.alarmgate.support;

import org.jspecify.annotations.NullMarked;
