package org.alarmgate.server.playback;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.mllp.MllpClient;
import org.alarmgate.support.Failures;

/**
 * Sends captured messages to a gateway one after another, with their times moved to the present.
 */
public final class FeedPlayer implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Duration RETRY_PAUSE = Duration.ofMillis(250);

  /**
   * Where the messages go. Either may be absent if the feed has none of its kind.
   *
   * @param token for the FHIR base; may be empty
   */
  public record Gateway(Optional<URI> mllp, Optional<URI> fhir, String token) {
    @Override
    public String toString() {
      return "Gateway[" + mllp + ", " + fhir + "]";
    }
  }

  /** How many messages were answered in each way. */
  public record Counts(long accepted, long refused) {}

  private final Gateway gateway;
  private final Duration retryFor;
  private final Clock clock;
  private final Optional<MllpClient> mllp;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();

  /**
   * It gives up once a message has been failing for {@code retryFor}. The {@code clock} has the
   * zone of times with no offset.
   */
  public FeedPlayer(Gateway gateway, Duration retryFor, Clock clock) {
    this.gateway = gateway;
    this.retryFor = retryFor;
    this.clock = clock;
    this.mllp = gateway.mllp().map(url -> new MllpClient(url, TIMEOUT));
  }

  /**
   * The last message has the time at which it is due, so that none is from the future.
   *
   * @param speed a multiple of the feed's own pace; infinity for as fast as the gateway answers
   * @param refusals hears of each message that the gateway refuses
   * @param progress is told the share that has been played
   */
  public Counts play(
      List<Path> paths, double speed, Consumer<String> refusals, DoubleConsumer progress)
      throws DeliveryException, InterruptedException {
    long total = 0;
    Duration length = Duration.ZERO;
    // Read through once, so that a bad file stops the work before it starts.
    try (CapturedFeed feed = new CapturedFeed(paths, clock.getZone())) {
      for (Optional<CapturedFeed.Entry> next = feed.next();
          next.isPresent();
          next = feed.next(), total++) {
        requireWay(next.get());
        length = next.get().elapsed();
      }
    }
    long began = System.nanoTime();
    Instant first = clock.instant().plusNanos((long) (length.toNanos() / speed)).minus(length);
    long played = 0;
    long refused = 0;
    try (CapturedFeed feed = new CapturedFeed(paths, clock.getZone())) {
      // The files may still be growing, even by these very messages.
      for (Optional<CapturedFeed.Entry> next = feed.next();
          next.isPresent() && played < total;
          next = feed.next()) {
        CapturedFeed.Entry entry = next.get();
        byte[] moved =
            MessageTimes.moved(
                entry.message().bytes(),
                Duration.between(entry.message().at(), first.plus(entry.elapsed())).toSeconds(),
                clock.getZone());
        TimeUnit.NANOSECONDS.sleep(
            began + (long) (entry.elapsed().toNanos() / speed) - System.nanoTime());
        Optional<String> refusal = deliver(moved, entry.isFhir());
        refusal.ifPresent(why -> refusals.accept(entry.place() + ": " + why));
        refused += refusal.isPresent() ? 1 : 0;
        progress.accept((double) ++played / total);
      }
    }
    return new Counts(played - refused, refused);
  }

  @Override
  public void close() {
    mllp.ifPresent(MllpClient::close);
  }

  private void requireWay(CapturedFeed.Entry entry) {
    if ((entry.isFhir() ? gateway.fhir() : gateway.mllp()).isEmpty()) {
      throw new BadInputException(
          entry.place()
              + (entry.isFhir()
                  ? ": is FHIR; add --to http://host:port/fhir"
                  : ": is HL7; add --to mllp://host:port"));
    }
  }

  /** Why it was refused, if it was. */
  private Optional<String> deliver(byte[] message, boolean isFhir)
      throws DeliveryException, InterruptedException {
    long firstTry = System.nanoTime();
    while (true) {
      try {
        if (isFhir) {
          post(message);
        } else {
          mllp.orElseThrow().send(message);
        }
        return Optional.empty();
      } catch (DeliveryException e) {
        if (e.failure() == Failure.REJECTED_TEMPORARILY) {
          return Optional.of(Failures.describe(e));
        }
        if (System.nanoTime() - firstTry >= retryFor.toNanos()) {
          throw e;
        }
        Thread.sleep(RETRY_PAUSE.toMillis());
      }
    }
  }

  private void post(byte[] body) throws DeliveryException, InterruptedException {
    URI url = gateway.fhir().orElseThrow();
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url)
            .timeout(TIMEOUT)
            .header(
                "Content-Type",
                TextFiles.decode(body).stripLeading().startsWith("<")
                    ? "application/fhir+xml"
                    : "application/fhir+json")
            .POST(HttpRequest.BodyPublishers.ofByteArray(body));
    if (!gateway.token().isEmpty()) {
      request.header("Authorization", "Bearer " + gateway.token());
    }
    try {
      int status = http.send(request.build(), HttpResponse.BodyHandlers.discarding()).statusCode();
      if (status / 100 != 2) {
        throw new DeliveryException(
            status == 503 ? Failure.UNREACHABLE : Failure.REJECTED_TEMPORARILY,
            url.getHost() + " answered HTTP " + status);
      }
    } catch (IOException e) {
      throw new DeliveryException(
          Failure.UNREACHABLE,
          "no answer from " + url.getHost() + " (" + e.getClass().getSimpleName() + ")");
    }
  }
}
