/**
 * The gateway's benchmarks: a load generator, and the servers that it is compared with. Internal.
 */
@NullMarked
package org.alarmgate.bench;

import org.jspecify.annotations.NullMarked;
