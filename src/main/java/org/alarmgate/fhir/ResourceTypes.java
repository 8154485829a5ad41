package org.alarmgate.fhir;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.ResourceType;

/** The names of R4's resources, and of those that later versions add for devices. */
public final class ResourceTypes {
  private static final Set<String> KNOWN =
      Stream.concat(
              Arrays.stream(ResourceType.values()).map(Enum::name),
              Stream.of("DeviceAlert", "DeviceAssociation", "DeviceUsage", "SubscriptionStatus"))
          .collect(Collectors.toUnmodifiableSet());

  private ResourceTypes() {}

  public static boolean isKnown(String name) {
    return KNOWN.contains(name);
  }
}
