/** The {@code conformance} commands. */
@NullMarked
package org.alarmgate.cli.conformance;

import org.jspecify.annotations.NullMarked;
