/**
 * What a monitor's messages say, whatever their format, and each bed's recent history of it. Core
 * ring. Internal.
 */
@NullMarked
package org.alarmgate.feed;

import org.jspecify.annotations.NullMarked;
