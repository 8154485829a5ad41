/**
 * The benchmarks: load generators, simulated history, and the servers that the gateway is compared
 * with. Not in the library jar.
 */
@NullMarked
package org.alarmgate.bench;

import org.jspecify.annotations.NullMarked;
