/**
 * Pages the assigned staff, escalates until someone accepts, and tells the monitor what became of
 * each page (PCD-05). Internal.
 */
@NullMarked
package org.alarmgate.gateway.paging;

import org.jspecify.annotations.NullMarked;
