/** Exit codes, options, progress bars and signal handling that several commands share. */
@NullMarked
package org.alarmgate.cli.common;

import org.jspecify.annotations.NullMarked;
