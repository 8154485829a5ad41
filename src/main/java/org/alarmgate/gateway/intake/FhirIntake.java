package org.alarmgate.gateway.intake;

import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Fault;
import org.alarmgate.fhir.intake.FhirApi;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.gateway.runtime.Meters;

/** Takes FHIR requests. A reply comes once the request's alarms are on disk (S1). Thread-safe. */
public final class FhirIntake {
  /** Far longer than any write; only a gateway that is closing leaves one undone. */
  private static final long STORE_SECONDS = 20;

  private final FhirApi api;
  private final Intake intake;
  private final ItemSink sink;
  private final RejectedMessages rejected;
  private final Meters meters;

  public FhirIntake(
      Clock clock, Intake intake, ItemSink sink, RejectedMessages rejected, Meters meters) {
    this.api = new FhirApi(new FhirReader(clock.getZone()), clock);
    this.intake = intake;
    this.sink = sink;
    this.rejected = rejected;
    this.meters = meters;
  }

  public CompletableFuture<FhirApi.Reply> take(FhirApi.Request request) {
    return api.handle(request, decoded -> take(decoded, request.body()));
  }

  private CompletableFuture<Optional<Fault>> take(Decoded decoded, byte[] body) {
    CompletableFuture<Optional<Fault>> taken =
        intake.take(decoded.items(), MessageSource.fhir(body), sink);
    CompletableFuture<Void> kept =
        decoded
            .fault()
            .map(
                fault -> {
                  meters.received("rejected");
                  return rejected.keep(body, "a FHIR client", fault, false);
                })
            .orElseGet(CompletableFuture::allOf);
    return taken
        .thenCombine(kept, (refusal, done) -> refusal)
        .completeOnTimeout(
            Optional.of(Fault.of(Fault.Type.INTERNAL, "the gateway is stopping; send it again")),
            STORE_SECONDS,
            TimeUnit.SECONDS);
  }
}
