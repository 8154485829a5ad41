package org.alarmgate.conformance.live;

import java.io.ByteArrayOutputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;

/** Posts documents to one URL. It follows no redirect, and bounds each answer in time and size. */
final class HttpPoster {
  private static final int MAX_ANSWER_BYTES = 1 << 20;

  /**
   * An HTTP answer.
   *
   * @param status 0 when there was none, and the body then says why
   */
  record Answer(int status, String body) {}

  private final HttpClient client;
  private final URI url;
  private final Duration timeout;
  private final Map<String, String> headers;
  private boolean reached;

  HttpPoster(URI url, Duration timeout, Map<String, String> headers) {
    this.client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(timeout)
            .build();
    this.url = url;
    this.timeout = timeout;
    this.headers = headers;
  }

  /** Posts them all at once. A first request that finds nobody there ends the run. */
  List<Answer> post(List<byte[]> documents, boolean inPieces) throws InterruptedException {
    List<CompletableFuture<Answer>> pending =
        documents.stream().map(document -> start(document, inPieces)).toList();
    List<Answer> answers = new ArrayList<>();
    Deadline deadline = Deadline.in(timeout);
    for (CompletableFuture<Answer> answer : pending) {
      try {
        answers.add(answer.get(deadline.nanosLeft(), TimeUnit.NANOSECONDS));
        deadline = Deadline.in(timeout);
      } catch (TimeoutException e) {
        answer.cancel(true);
        answers.add(new Answer(0, "no answer"));
      } catch (ExecutionException e) {
        Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
        if (!reached && cause instanceof ConnectException) {
          throw new BadInputException(
              "cannot connect to " + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort()),
              e);
        }
        answers.add(new Answer(0, "no answer (" + cause + ")"));
      }
      reached = true;
    }
    return answers;
  }

  private CompletableFuture<Answer> start(byte[] document, boolean inPieces) {
    int cut = document.length / 2;
    HttpRequest.BodyPublisher body =
        inPieces
            ? HttpRequest.BodyPublishers.fromPublisher(
                HttpRequest.BodyPublishers.ofByteArrays(
                    List.of(
                        Arrays.copyOf(document, cut),
                        Arrays.copyOfRange(document, cut, document.length))),
                document.length)
            : HttpRequest.BodyPublishers.ofByteArray(document);
    HttpRequest.Builder request = HttpRequest.newBuilder(url).POST(body);
    headers.forEach(request::header);
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    return client
        .sendAsync(
            request.build(),
            HttpResponse.BodyHandlers.ofByteArrayConsumer(
                part ->
                    part.filter(p -> kept.size() < MAX_ANSWER_BYTES).ifPresent(kept::writeBytes)))
        .thenApply(
            response -> new Answer(response.statusCode(), TextFiles.decode(kept.toByteArray())));
  }
}
