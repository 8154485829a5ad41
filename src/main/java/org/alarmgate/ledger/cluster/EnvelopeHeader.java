package org.alarmgate.ledger.cluster;

import java.util.Set;
import java.util.UUID;

/**
 * What is known of an envelope, which is one alarm message on its way through a cluster.
 *
 * @param id also that of the alarm, if the envelope opens one
 * @param node the run of the node that acknowledged it
 * @param digest of the message
 * @param millis when it came, on the cluster's clock
 * @param earliest when its sender may have sent it: long before, if the node was paused
 * @param paged the destinations that the node has sent it to itself
 */
public record EnvelopeHeader(
    UUID id, String node, String digest, long millis, long earliest, Set<String> paged) {
  public EnvelopeHeader {
    paged = Set.copyOf(paged);
  }

  public EnvelopeHeader paged(Set<String> destinations) {
    return new EnvelopeHeader(id, node, digest, millis, earliest, destinations);
  }
}
