/**
 * The entry point of the {@code alarmgate} command. Its commands and flags are public, and its
 * classes are not. Not in the library jar.
 */
@NullMarked
package org.alarmgate.cli;

import org.jspecify.annotations.NullMarked;
