/**
 * What a monitor's messages say, whatever their format, and each bed's recent history of it.
 * Internal.
 */
@NullMarked
package org.alarmgate.feed;

import org.jspecify.annotations.NullMarked;
