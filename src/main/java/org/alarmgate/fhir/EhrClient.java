package org.alarmgate.fhir;

import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLHandshakeException;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;

/**
 * Posts transaction Bundles to a FHIR base. Errors quote neither the URL's credentials nor the
 * server's answer, which may hold patient data (S11). Safe to call from several threads.
 */
public final class EhrClient implements AutoCloseable {
  /** Statuses that are about the server or our access to it, whatever the Bundle holds. */
  private static final Set<Integer> NOT_SERVING = Set.of(401, 403, 404, 408, 429, 502, 503, 504);

  private static final String FHIR_JSON = "application/fhir+json";

  private final URI base;
  private final String name;
  private final Duration timeout;
  private final HttpClient client;
  private final List<Future<?>> inFlight = new CopyOnWriteArrayList<>();
  private volatile boolean closed;

  /**
   * Opens no connection yet.
   *
   * @param timeout for one whole call, from connecting to the end of the answer's body
   */
  public EhrClient(URI base, Duration timeout) {
    String scheme = String.valueOf(base.getScheme()).toLowerCase(Locale.ROOT);
    if (!Set.of("http", "https").contains(scheme)
        || base.getHost() == null
        || base.getPort() > 65535) {
      throw new BadInputException("the EHR's URL must have the form http(s)://host[:port]/path");
    }
    this.base = base;
    this.name = "the EHR at " + base.getHost() + (base.getPort() < 0 ? "" : ":" + base.getPort());
    this.timeout = timeout;
    this.client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            // Shorter than the call's limit, so that a dead host is told apart from a slow answer.
            .connectTimeout(timeout.dividedBy(2))
            .build();
  }

  /** Returns once the EHR has taken the Bundle. An interrupt ends the call and stays set. */
  public void post(byte[] bundle) throws DeliveryException {
    int status = exchange(bundle);
    if (status / 100 != 2) {
      throw new DeliveryException(
          NOT_SERVING.contains(status) ? Failure.UNREACHABLE : Failure.REJECTED,
          name + " answered HTTP " + status);
    }
  }

  private int exchange(byte[] bundle) throws DeliveryException {
    if (closed) {
      throw new DeliveryException(Failure.UNREACHABLE, "the client for " + name + " is closed");
    }
    HttpRequest request =
        HttpRequest.newBuilder(base)
            .header("Content-Type", FHIR_JSON + "; charset=utf-8")
            .header("Accept", FHIR_JSON)
            .header("Prefer", "return=minimal")
            .POST(HttpRequest.BodyPublishers.ofByteArray(bundle))
            .build();
    // The request's own timeout stops at the headers; waiting on the future covers the body too.
    Future<HttpResponse<Void>> answer =
        client.sendAsync(request, HttpResponse.BodyHandlers.discarding());
    inFlight.add(answer);
    try {
      return answer.get(timeout.toNanos(), TimeUnit.NANOSECONDS).statusCode();
    } catch (TimeoutException e) {
      throw unanswered("did not answer within " + timeout.toMillis() + " ms");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw unanswered("had not answered when the call was interrupted");
    } catch (CancellationException e) {
      throw unanswered("had not answered when the client was closed");
    } catch (ExecutionException e) {
      throw failure(Objects.requireNonNullElse(e.getCause(), e));
    } finally {
      inFlight.removeIf(call -> call == answer);
      // Closes the connection of an unfinished exchange.
      answer.cancel(true);
    }
  }

  /** Names only the type of the cause: its message can quote what the server sent. */
  private DeliveryException failure(Throwable cause) {
    String type = cause.getClass().getSimpleName();
    if (cause instanceof ConnectException
        || cause instanceof HttpConnectTimeoutException
        || cause instanceof SSLHandshakeException) {
      return new DeliveryException(
          Failure.UNREACHABLE, "cannot connect to " + name + " (" + type + ")");
    }
    return unanswered("gave no complete answer (" + type + ")");
  }

  private DeliveryException unanswered(String what) {
    return new DeliveryException(Failure.UNANSWERED, name + " " + what);
  }

  /** Ends the calls in progress. Java 17's client frees its daemon threads once it is unused. */
  @Override
  public void close() {
    closed = true;
    inFlight.forEach(answer -> answer.cancel(true));
  }
}
