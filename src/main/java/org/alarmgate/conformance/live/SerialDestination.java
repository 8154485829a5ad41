package org.alarmgate.conformance.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Priority;
import org.alarmgate.input.Value;
import org.alarmgate.paging.Page;
import org.alarmgate.paging.PageStatus;
import org.alarmgate.paging.PageText;
import org.alarmgate.paging.Recipient;
import org.alarmgate.serial.SerialPager;
import org.alarmgate.support.Failures;

/**
 * A paging system that takes TAP or ESPA 4.4.4. It gets what the gateway would send, from the
 * gateway's own client.
 */
final class SerialDestination implements Destination {
  private final Session session;
  private final SerialPager pager;
  private final Recipient recipient;
  private final Map<ByteBuffer, Page> pages = new HashMap<>();

  SerialDestination(Session session, URI url, ReceiverTrial.Account account) {
    this.session = session;
    this.pager = SerialPager.of(url, session.timeout(), new Value("the secret", account.secret()));
    this.recipient = new Recipient(account.recipient(), "");
  }

  @Override
  public byte[] encode(OutboundAlarm dispatch) {
    Outcome outcome = dispatch.outcome();
    String text = PageText.DEFAULT.within(pager).of(outcome, Lateness.NONE, false);
    byte[] key = (dispatch.alarmId() + "-" + dispatch.sequence()).getBytes(UTF_8);
    pages.put(
        ByteBuffer.wrap(key),
        new Page(
            "",
            outcome.alarmId(),
            1,
            recipient,
            text,
            outcome.end().isPresent() ? Priority.LOW : outcome.alarm().priority(),
            dispatch.at(),
            "",
            PageStatus.PENDING));
    return key;
  }

  @Override
  public String expected() {
    return "ACK for the page within " + Deadline.words(session.timeout());
  }

  @Override
  public List<Optional<String>> send(List<byte[]> messages, Behaviour behaviour) {
    List<Optional<String>> problems = new ArrayList<>();
    for (byte[] key : messages) {
      try {
        PageStatus status = pager.submit(requireNonNull(pages.get(ByteBuffer.wrap(key))));
        problems.add(
            status == PageStatus.RECEIVED
                ? Optional.empty()
                : Optional.of("it refused the page; check the recipient"));
      } catch (DeliveryException e) {
        // A system that is silent would take a timeout for each page of a burst.
        int failed =
            e.failure() == DeliveryException.Failure.REJECTED_TEMPORARILY
                ? 1
                : messages.size() - problems.size();
        problems.addAll(Collections.nCopies(failed, Optional.of(Failures.describe(e))));
      }
      if (problems.size() == messages.size()) {
        break;
      }
    }
    return problems;
  }

  @Override
  public void close() {
    pager.close();
  }
}
