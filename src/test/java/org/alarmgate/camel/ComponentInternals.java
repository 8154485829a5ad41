package org.alarmgate.camel;

import java.time.Clock;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.alarmgate.signal.Scorer;
import org.apache.camel.CamelContext;

/** Lets a test in another package give a component, before it starts, its own clock and scorer. */
public final class ComponentInternals {
  private ComponentInternals() {}

  public static void replace(CamelContext context, Clock clock, UnaryOperator<Scorer> aroundModel) {
    GatewayHolder holder = context.getComponent("alarmgate", AlarmgateComponent.class).holder();
    holder.fixedClock = Optional.of(clock);
    holder.scorer = site -> aroundModel.apply(site.model());
  }
}
