package org.alarmgate.camel;

import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.camel.CamelContext;

/**
 * Gives a property's text to the option's own setter, which reads it as the gateway's settings do.
 * Camel would read "1.5s" or a bare "10" differently. Public only for Camel to load, in place of
 * the generated one.
 */
public final class TextOptionConfigurer extends AlarmgateComponentConfigurer {
  private static final Map<String, BiConsumer<AlarmgateComponent, String>> SETTERS =
      Map.ofEntries(
          Map.entry("mode", AlarmgateComponent::setMode),
          Map.entry("scoringdeadline", AlarmgateComponent::setScoringDeadline),
          Map.entry("retentiondays", AlarmgateComponent::setRetentionDays),
          Map.entry("capturemegabytes", AlarmgateComponent::setCaptureMegabytes),
          Map.entry("pagingtimeout", AlarmgateComponent::setPagingTimeout),
          Map.entry("watchdestination", AlarmgateComponent::setWatchDestination),
          Map.entry("watchbacklog", AlarmgateComponent::setWatchBacklog),
          Map.entry("watchfeed", AlarmgateComponent::setWatchFeed),
          Map.entry("kafkapartitions", AlarmgateComponent::setKafkaPartitions),
          Map.entry("kafkareplicas", AlarmgateComponent::setKafkaReplicas));

  @Override
  public boolean configure(
      CamelContext context, Object component, String name, Object value, boolean ignoreCase) {
    BiConsumer<AlarmgateComponent, String> setter = SETTERS.get(name.toLowerCase(Locale.ROOT));
    if (setter != null && value instanceof String text) {
      setter.accept((AlarmgateComponent) component, text);
      return true;
    }
    return super.configure(context, component, name, value, ignoreCase);
  }
}
