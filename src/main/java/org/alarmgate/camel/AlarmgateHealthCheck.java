package org.alarmgate.camel;

import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.health.HealthCheckRegistry;
import org.apache.camel.health.HealthCheckResultBuilder;
import org.apache.camel.impl.health.AbstractHealthCheck;

/** The readiness check {@code alarmgate}: up once alarms can be taken and scored. */
final class AlarmgateHealthCheck extends AbstractHealthCheck {
  private final GatewayHolder holder;

  private AlarmgateHealthCheck(GatewayHolder holder) {
    super("alarmgate", "alarmgate");
    this.holder = holder;
  }

  static void register(CamelContext context, GatewayHolder holder) {
    HealthCheckRegistry registry = HealthCheckRegistry.get(context);
    if (registry != null) {
      var unused = registry.register(new AlarmgateHealthCheck(holder));
    }
  }

  /** A restart would not mend a full disk, and would lose the beds' signal. */
  @Override
  public boolean isLiveness() {
    return false;
  }

  @Override
  protected void doCall(HealthCheckResultBuilder builder, Map<String, Object> options) {
    holder.problem().ifPresentOrElse(problem -> builder.down().message(problem), builder::up);
  }
}
