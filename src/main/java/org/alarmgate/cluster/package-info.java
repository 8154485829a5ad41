/**
 * Runs the gateway as one node of several. Any node receives alarms and signal and publishes them;
 * the node that owns a bed's shard scores, holds and delivers. Internal.
 */
@NullMarked
package org.alarmgate.cluster;

import org.jspecify.annotations.NullMarked;
