package org.alarmgate.spring;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.camel.AlarmgateComponent;
import org.alarmgate.camel.DeclaredEndpoints;
import org.alarmgate.camel.TextOptionConfigurer;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.console.Console;
import org.alarmgate.input.Value;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.ComponentCustomizer;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/**
 * Gives the component its {@code camel.component.alarmgate.*} properties, and Actuator and the
 * servlet container their parts of it.
 */
@AutoConfiguration
public class AlarmgateAutoConfiguration {
  private static final String COMPONENT = "camel.component.alarmgate";

  @Bean
  ComponentCustomizer alarmgateProperties(
      Environment environment, ObjectProvider<MeterRegistry> meters) {
    Map<String, String> properties =
        Binder.get(environment)
            .bind(COMPONENT, Bindable.mapOf(String.class, String.class))
            .orElse(Map.of());
    return ComponentCustomizer.forType(
        AlarmgateComponent.class,
        component -> {
          if (component.getMeterRegistry() == null) {
            component.setMeterRegistry(meters.getIfUnique());
          }
          properties.forEach((key, text) -> set(component, key, text));
        });
  }

  /**
   * {@code data-dir}, {@code dataDir} and the variable ending in {@code DATA_DIR} are one option.
   */
  private static void set(AlarmgateComponent component, String key, String text) {
    if (!new TextOptionConfigurer()
        .configure(
            component.getCamelContext(), component, key.replaceAll("[-._]", ""), text, true)) {
      throw new BadInputException(
          COMPONENT + "." + key + ": the component has no such option; see docs/camel.md");
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(HealthIndicator.class)
  static class HealthConfiguration {
    @Bean
    @ConditionalOnProperty(name = "management.health.alarmgate.enabled", matchIfMissing = true)
    HealthIndicator alarmgateHealthIndicator(ObjectProvider<CamelContext> camel) {
      return () ->
          DeclaredEndpoints.problem(camel.getObject())
              .map(problem -> Health.down().withDetail("reason", problem))
              .orElseGet(Health::up)
              .build();
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  @ConditionalOnProperty("alarmgate.console.path")
  static class ConsoleConfiguration {
    private static final List<Setting> SETTINGS =
        List.of(
            Setting.API_TOKEN,
            Setting.CONSOLE_URL,
            Setting.OIDC_ISSUER,
            Setting.OIDC_CLIENT_ID,
            Setting.OIDC_CLIENT_SECRET,
            Setting.OIDC_ROLE_CLAIM);

    @Bean
    ServletRegistrationBean<ConsoleServlet> alarmgateConsole(
        Environment environment, ObjectProvider<CamelContext> camel) {
      Binder binder = Binder.get(environment);
      String path =
          new Value(
                  "alarmgate.console.path",
                  binder.bind("alarmgate.console.path", String.class).get())
              .matching("(/[\\w.-]+)+/?", "a path such as /alarmgate")
              .replaceFirst("/$", "");
      Map<String, String> values = new HashMap<>();
      SETTINGS.forEach(
          setting ->
              binder
                  .bind("alarmgate." + setting.key(), String.class)
                  .ifBound(text -> values.put(setting.key(), text)));
      ServletRegistrationBean<ConsoleServlet> registration =
          new ServletRegistrationBean<>(
              new ConsoleServlet(() -> console(camel.getObject(), values)), path + "/*");
      // So that a wrong setting shows at the start.
      registration.setLoadOnStartup(1);
      return registration;
    }

    private static Console console(CamelContext camel, Map<String, String> values) {
      String dataDir = camel.getComponent("alarmgate", AlarmgateComponent.class).getDataDir();
      if (dataDir.isBlank()) {
        throw new BadInputException(
            "alarmgate.console.path: the console needs " + COMPONENT + ".data-dir");
      }
      Map<String, String> all = new HashMap<>(values);
      all.put(Setting.DATA_DIR.key(), dataDir);
      return new Console(
          Settings.of("alarmgate", all),
          List.of(),
          () -> DeclaredEndpoints.gateway(camel),
          destination -> DeclaredEndpoints.format(camel, destination),
          Clock.systemUTC());
    }
  }
}
