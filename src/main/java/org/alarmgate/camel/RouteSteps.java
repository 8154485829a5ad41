package org.alarmgate.camel;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.camel.AsyncCallback;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.NamedNode;
import org.apache.camel.Processor;
import org.apache.camel.model.CatchDefinition;
import org.apache.camel.model.ChoiceDefinition;
import org.apache.camel.model.OnExceptionDefinition;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.ProcessorDefinitionHelper;
import org.apache.camel.model.StopDefinition;
import org.apache.camel.model.ToDefinition;
import org.apache.camel.model.WhenDefinition;
import org.apache.camel.spi.InterceptStrategy;
import org.apache.camel.support.CamelContextHelper;
import org.apache.camel.support.processor.DelegateAsyncProcessor;
import org.jspecify.annotations.Nullable;

/**
 * Knows which steps of a route can drop a message and which hand it on, and has each tell the
 * {@link RouteResult}. Camel itself leaves no trace of a filter in an exchange.
 */
final class RouteSteps implements InterceptStrategy {
  private static final Set<String> DROPPING =
      Set.of("filter", "choice", "idempotentConsumer", "sample");
  private static final Set<String> HANDING_ON =
      Set.of(
          "to",
          "toD",
          "recipientList",
          "routingSlip",
          "dynamicRouter",
          "enrich",
          "process",
          "bean");

  private RouteSteps() {}

  /** It applies to the routes that are built from now on. */
  static synchronized void install(CamelContext context) {
    if (context.getCamelContextExtension().getInterceptStrategies().stream()
        .noneMatch(RouteSteps.class::isInstance)) {
      context.getCamelContextExtension().addInterceptStrategy(new RouteSteps());
    }
  }

  /** Whether a message can get to the end of these steps without having been handed on. */
  static boolean mayDrop(List<ProcessorDefinition<?>> steps) {
    boolean dropped = false;
    for (ProcessorDefinition<?> step : steps) {
      if (step instanceof ChoiceDefinition choice && choice.getOtherwise() != null) {
        dropped =
            Stream.concat(
                    choice.getWhenClauses().stream().map(WhenDefinition::getOutputs),
                    Stream.of(choice.getOtherwise().getOutputs()))
                .anyMatch(
                    branch -> mayDrop(branch) || flatten(branch).noneMatch(RouteSteps::handsOn));
      } else if (DROPPING.contains(step.getShortName()) || mayDrop(step.getOutputs())) {
        dropped = true;
      } else if (handsOn(step) && flatten(steps).noneMatch(StopDefinition.class::isInstance)) {
        dropped = false;
      }
    }
    return dropped;
  }

  /**
   * The one {@code alarmgate:send} of a running route that filters by unit or bed. The gateway's
   * own alarms have neither, and so go straight there.
   */
  static Optional<SendEndpoint> sendBehindPlaceFilter(
      List<ProcessorDefinition<?>> steps, CamelContext context) {
    // A predicate can be in any language, and Camel gives only its text.
    boolean byPlace =
        flatten(steps)
            .filter(step -> DROPPING.contains(step.getShortName()))
            .map(Object::toString)
            .anyMatch(
                text ->
                    text.contains(AlarmgateHeaders.UNIT) || text.contains(AlarmgateHeaders.BED));
    List<SendEndpoint> sends =
        flatten(steps)
            .filter(ToDefinition.class::isInstance)
            .map(step -> context.getEndpoint(((ToDefinition) step).getEndpointUri()))
            .filter(SendEndpoint.class::isInstance)
            .map(SendEndpoint.class::cast)
            .distinct()
            .toList();
    return byPlace && sends.size() == 1 ? Optional.of(sends.get(0)) : Optional.empty();
  }

  @Override
  public Processor wrapProcessorInInterceptors(
      CamelContext context, NamedNode step, Processor target, @Nullable Processor next) {
    boolean drops = DROPPING.contains(step.getShortName());
    if (!drops && !handsOn(step)) {
      return target;
    }
    boolean isInCatch = isWithin(CatchDefinition.class, step);
    String routeId = String.valueOf(CamelContextHelper.getRouteId(step));
    return new DelegateAsyncProcessor(target) {
      @Override
      public boolean process(Exchange exchange, AsyncCallback callback) {
        // Before the step, so that a filter in a route that it calls has the last word.
        RouteResult.of(exchange)
            .ifPresent(
                result -> {
                  if (drops) {
                    result.mayDrop();
                  } else {
                    result.handedOn(
                        exchange, isInCatch || routeId.equals(exchange.getFromRouteId()));
                  }
                });
        return super.process(exchange, callback);
      }
    };
  }

  private static boolean handsOn(NamedNode step) {
    return HANDING_ON.contains(step.getShortName())
        && !isWithin(OnExceptionDefinition.class, step)
        && !(step instanceof ToDefinition to && to.getEndpointUri().startsWith("log:"));
  }

  private static boolean isWithin(Class<? extends ProcessorDefinition<?>> type, NamedNode step) {
    return step instanceof ProcessorDefinition<?> child
        && ProcessorDefinitionHelper.isParentOfType(type, child, true);
  }

  private static Stream<ProcessorDefinition<?>> flatten(List<ProcessorDefinition<?>> steps) {
    return steps.stream()
        .flatMap(step -> Stream.concat(Stream.of(step), flatten(step.getOutputs())));
  }
}
