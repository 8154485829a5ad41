package org.alarmgate.ledger;

import java.util.Set;
import java.util.UUID;

/**
 * What is known of a letter, which is one alarm message on its way through a cluster.
 *
 * @param id also that of the alarm, if the letter opens one
 * @param node the run of the node that acknowledged it
 * @param digest of the message
 * @param millis when it came, on the cluster's clock
 * @param earliest when its sender may have sent it: long before, if the node was paused
 * @param paged the destinations that the node has sent it to itself
 */
public record Postmark(
    UUID id, String node, String digest, long millis, long earliest, Set<String> paged) {
  public Postmark {
    paged = Set.copyOf(paged);
  }

  public Postmark paged(Set<String> destinations) {
    return new Postmark(id, node, digest, millis, earliest, destinations);
  }
}
