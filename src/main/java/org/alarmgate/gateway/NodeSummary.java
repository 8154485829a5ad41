package org.alarmgate.gateway;

import java.util.Optional;

/**
 * A node of the cluster.
 *
 * @param problem why it is cut off, or that it has not been heard from
 */
public record NodeSummary(String name, Optional<String> problem, int shards, int beds) {}
