package org.alarmgate.wctp;

import java.io.ByteArrayOutputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.paging.Communicator;
import org.alarmgate.paging.Page;
import org.alarmgate.paging.PageStatus;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Submits pages to a paging system. Thread-safe. */
public final class WctpClient implements Communicator {
  private static final Logger LOG = LoggerFactory.getLogger(WctpClient.class);

  /** Operation unsupported, unparsable, invalid, wrong version, function unsupported. */
  private static final Set<String> NOT_UNDERSTOOD = Set.of("300", "301", "302", "303", "400");

  /** Bad sender id or security code: no page can get through, whoever it is for. */
  private static final Set<String> NOT_ALLOWED = Set.of("401", "402");

  /** Refusals of choices or receipts, by the system or by one device (WCTP 1.3, appendix E). */
  private static final Pattern FEATURE_REFUSED = Pattern.compile("41[2-9]");

  /** HTTP statuses that are about the system or our access to it, whoever the page is for. */
  private static final Set<Integer> NOT_SERVING =
      Set.of(401, 403, 404, 405, 407, 408, 429, 502, 503, 504);

  /** How long a recipient's pages keep a simpler form, since devices are swapped. */
  private static final Duration FORM_MEMORY = Duration.ofHours(1);

  /** What a call asks of a device, from the most to the least. */
  private enum Form {
    CHOICES,
    PLAIN,
    NO_RECEIPTS
  }

  private record Simplified(Form form, long nanos) {}

  private final URI url;
  private final String name;
  private final Duration timeout;
  private final Requests requests;
  private final HttpClient http;
  private final Map<String, Simplified> byRecipient = new ConcurrentHashMap<>();

  /** The IHE version that the system offers, or empty for none; null until it has been asked. */
  private volatile @Nullable String iheVersion;

  /** The {@code url} is http or https; the {@code timeout} is for each request. */
  public WctpClient(URI url, Duration timeout, String senderId, String securityCode) {
    this(url, timeout, senderId, securityCode, HttpClient.newBuilder());
  }

  /** Likewise, with a client that has been given its TLS context. */
  public WctpClient(
      URI url, Duration timeout, String senderId, String securityCode, HttpClient.Builder client) {
    this.url = url;
    this.name =
        "the paging system at " + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
    this.timeout = timeout;
    this.requests = new Requests(senderId, securityCode);
    this.http =
        client.version(HttpClient.Version.HTTP_1_1).connectTimeout(timeout.dividedBy(2)).build();
  }

  /** Asks for its versions, which pages nobody, and tells what it answers. */
  public String check() throws DeliveryException {
    return "it answers a version query, "
        + (iheVersion().isEmpty() ? "and offers no IHE additions" : "and offers IHE PCD-06")
        + "; only a page can try the security code";
  }

  @Override
  public PageStatus submit(Page page) throws DeliveryException {
    Optional<String> failure = page.isCall() || page.isNotice() ? call(page) : withdraw(page);
    if (failure.filter(code -> code.startsWith("6")).isPresent()) {
      throw new DeliveryException(
          Failure.REJECTED_TEMPORARILY,
          name + " cannot take the page just now (" + failure.get() + ")");
    }
    if (failure.filter(NOT_ALLOWED::contains).isPresent()) {
      throw new DeliveryException(
          Failure.UNREACHABLE,
          name + " refuses our sender id or security code (" + failure.get() + ")");
    }
    failure.ifPresent(code -> LOG.warn("Page {} failed: {} answered {}", page.id(), name, code));
    return failure.isEmpty() ? PageStatus.RECEIVED : PageStatus.UNDELIVERABLE;
  }

  /** In ever simpler forms until one is understood, which is remembered for that recipient. */
  private Optional<String> call(Page page) throws DeliveryException {
    long now = System.nanoTime();
    byRecipient.values().removeIf(each -> now - each.nanos() > FORM_MEMORY.toNanos());
    String recipient = page.recipient().id();
    Form first =
        page.isNotice()
            ? Form.NO_RECEIPTS
            : Optional.ofNullable(byRecipient.get(recipient))
                .map(Simplified::form)
                .orElse(Form.CHOICES);
    Optional<String> failure = Optional.empty();
    for (Form form : EnumSet.range(first, Form.NO_RECEIPTS)) {
      failure =
          confirm(
              form == Form.CHOICES
                  ? requests.withChoices(page)
                  : requests.plain(page, Requests.PLAIN, form == Form.PLAIN));
      if (failure.isEmpty() && form != first) {
        byRecipient.put(recipient, new Simplified(form, now));
        LOG.warn(
            "Page {} went in plain text, since {} refused more for its recipient", page.id(), name);
      }
      if (failure
          .filter(code -> NOT_UNDERSTOOD.contains(code) || FEATURE_REFUSED.matcher(code).matches())
          .isEmpty()) {
        break;
      }
    }
    return failure;
  }

  /** IHE's additions are allowed only once offered; otherwise a plain page says that it is over. */
  private Optional<String> withdraw(Page page) throws DeliveryException {
    String ihe = iheVersion();
    if (!ihe.isEmpty() && confirm(requests.withdrawal(page, ihe)).isEmpty()) {
      return Optional.empty();
    }
    return confirm(requests.plain(page, Requests.PLAIN, false));
  }

  private String iheVersion() throws DeliveryException {
    String known = iheVersion;
    if (known == null) {
      known =
          parse(post(requests.versionQuery()).body()).stream()
              .flatMap(answer -> answer.all("wctp-DTDSupport"))
              .filter(dtd -> !dtd.attribute("supportType").equalsIgnoreCase("NotSupported"))
              .map(
                  dtd ->
                      dtd.attribute("dtdName").toLowerCase(Locale.ROOT).replaceFirst("\\.dtd$", ""))
              .filter(dtd -> dtd.matches("wctp-dtd-ihepcd-pcd06-v1r2"))
              .findFirst()
              .orElse("");
      iheVersion = known;
    }
    return known;
  }

  /**
   * The failure's code, or empty on success. Failures usually come with HTTP 200, so the body
   * decides.
   */
  private Optional<String> confirm(byte[] request) throws DeliveryException {
    HttpResponse<byte[]> response = post(request);
    Optional<Xml> answer = parse(response.body());
    Optional<Xml> failure = answer.flatMap(xml -> xml.find("wctp-Failure"));
    if (failure.isPresent()) {
      String code = failure.get().attribute("errorCode");
      return Optional.of(code.matches("\\d{3}") ? code : "a failure");
    }
    if (response.statusCode() / 100 != 2) {
      int status = response.statusCode();
      throw new DeliveryException(
          status / 100 == 3 || NOT_SERVING.contains(status)
              ? Failure.UNREACHABLE
              : Failure.REJECTED_TEMPORARILY,
          name + " answered HTTP " + status);
    }
    if (answer
        .flatMap(xml -> xml.find("wctp-Success").or(() -> xml.find("wctp-ClientSuccess")))
        .isEmpty()) {
      throw new DeliveryException(Failure.UNANSWERED, name + " answered with no WCTP confirmation");
    }
    return Optional.empty();
  }

  private HttpResponse<byte[]> post(byte[] document) throws DeliveryException {
    HttpRequest request =
        HttpRequest.newBuilder(url)
            .header("Content-Type", "text/xml; charset=utf-8")
            .POST(HttpRequest.BodyPublishers.ofByteArray(document))
            .build();
    Future<HttpResponse<byte[]>> answer = http.sendAsync(request, info -> limited());
    try {
      return answer.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      throw new DeliveryException(
          Failure.UNANSWERED, name + " did not answer within " + timeout.toMillis() + " ms");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new DeliveryException(Failure.UNANSWERED, "stopped while waiting for " + name);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      boolean unreachable =
          cause instanceof ConnectException || cause instanceof HttpConnectTimeoutException;
      throw new DeliveryException(
          unreachable ? Failure.UNREACHABLE : Failure.UNANSWERED,
          "no answer from " + name + " (" + cause.getClass().getSimpleName() + ")");
    } finally {
      answer.cancel(true);
    }
  }

  /** Keeps no more of an answer than can be parsed. */
  private static HttpResponse.BodySubscriber<byte[]> limited() {
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    return HttpResponse.BodySubscribers.mapping(
        HttpResponse.BodySubscribers.ofByteArrayConsumer(
            chunk ->
                chunk.filter(bytes -> kept.size() <= Xml.MAX_BYTES).ifPresent(kept::writeBytes)),
        done -> kept.toByteArray());
  }

  private static Optional<Xml> parse(byte[] body) {
    try {
      return Optional.of(Xml.parse(body));
    } catch (XMLStreamException e) {
      return Optional.empty();
    }
  }
}
