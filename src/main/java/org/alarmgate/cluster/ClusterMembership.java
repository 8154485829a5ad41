package org.alarmgate.cluster;

import org.alarmgate.ledger.sql.PostgresLogin;

/**
 * What makes a gateway one node of several.
 *
 * @param nodeName for people
 * @param bus becomes the node's to close
 */
public record ClusterMembership(String nodeName, PostgresLogin login, int shards, MessageBus bus) {}
