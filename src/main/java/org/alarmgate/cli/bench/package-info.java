/** The {@code bench} commands. */
@NullMarked
package org.alarmgate.cli.bench;

import org.jspecify.annotations.NullMarked;
