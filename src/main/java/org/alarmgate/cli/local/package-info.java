/** A whole cluster on one machine, as processes on loopback: for a try, a benchmark or a test. */
@NullMarked
package org.alarmgate.cli.local;

import org.jspecify.annotations.NullMarked;
