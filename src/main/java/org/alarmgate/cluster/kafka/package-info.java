/** The cluster's message bus on Kafka: its topics, producers and consumers. Internal. */
@NullMarked
package org.alarmgate.cluster.kafka;

import org.jspecify.annotations.NullMarked;
