/**
 * Runs Kafka, PostgreSQL and nodes as processes on loopback, for a try, a benchmark or a test. Not
 * in the library jar.
 */
@NullMarked
package org.alarmgate.server.local;

import org.jspecify.annotations.NullMarked;
