/**
 * The web console and its JSON API: sign-in, search, review, reports and what-if. Front ring.
 * Internal.
 */
@NullMarked
package org.alarmgate.console;

import org.jspecify.annotations.NullMarked;
