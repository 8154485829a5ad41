/** Reads the files that an interface engineer edits, and says what is wrong in them. Internal. */
@NullMarked
package org.alarmgate.config;

import org.jspecify.annotations.NullMarked;
