/**
 * The gateway's benchmarks: a load generator, and the servers that it is compared with. Internal.
 */
@NullMarked
package org.alarmgate.cli.bench;

import org.jspecify.annotations.NullMarked;
