/** The {@code alarmgate} command. Its commands and flags are public; its classes are internal. */
@NullMarked
package org.alarmgate.cli;

import org.jspecify.annotations.NullMarked;
