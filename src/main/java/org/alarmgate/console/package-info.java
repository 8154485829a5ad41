/**
 * The web console and its JSON API: sign-in, the board, search, review, reports and what-if.
 * Internal.
 */
@NullMarked
package org.alarmgate.console;

import org.jspecify.annotations.NullMarked;
