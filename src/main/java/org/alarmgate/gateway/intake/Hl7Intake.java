package org.alarmgate.gateway.intake;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.paging.PagerReports;
import org.alarmgate.gateway.paging.StatusReports;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.hl7.decode.Pcd05Reader;
import org.alarmgate.hl7.encode.Acks;
import org.alarmgate.mllp.Frame;
import org.alarmgate.mllp.Peer;
import org.alarmgate.support.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads an MLLP frame, has it taken, and makes its ACK or NAK. Never blocks. */
public final class Hl7Intake {

  private static final Logger LOG = LoggerFactory.getLogger(Hl7Intake.class);

  private final Supplier<Hl7Reader> reader;
  private final StatusReports statusReports;
  private final PagerReports pagerReports;
  private final Intake intake;
  private final ItemSink sink;
  private final RejectedMessages rejected;
  private final Acks acks;
  private final Meters meters;

  public Hl7Intake(
      Supplier<Hl7Reader> reader,
      Intake intake,
      ItemSink sink,
      StatusReports statusReports,
      PagerReports pagerReports,
      RejectedMessages rejected,
      Acks acks,
      Meters meters) {
    this.reader = reader;
    this.intake = intake;
    this.sink = sink;
    this.statusReports = statusReports;
    this.pagerReports = pagerReports;
    this.rejected = rejected;
    this.acks = acks;
    this.meters = meters;
  }

  /** Takes one frame, and gives the reply if there is to be one. */
  public CompletableFuture<Optional<byte[]>> take(Frame frame, Peer peer) {
    return take(frame, peer, fault -> {});
  }

  /** Likewise. {@code notStored} hears first if the message must be sent again, or be lost (S1). */
  public CompletableFuture<Optional<byte[]>> take(
      Frame frame, Peer peer, Consumer<Fault> notStored) {
    byte[] bytes = frame.bytes();
    return switch (frame.state()) {
      case COMPLETE -> take(bytes, peer, notStored);
      case TOO_LARGE -> tooLarge(bytes, peer);
      // Neither routed nor answered: its sender will send it again.
      case CUT_OFF ->
          reject(bytes, peer, Fault.of(Fault.Type.STRUCTURE, "the frame has no end bytes"), true)
              .thenApply(kept -> Optional.empty());
      case STRAY -> stray(bytes, peer);
    };
  }

  /** The reply to a message that a route dropped on purpose, or with {@code fault}, failed on. */
  public Optional<byte[]> answer(byte[] bytes, Peer peer, Optional<Fault> fault) {
    Hl7Reader.Result result = read(bytes, peer);
    return answer(result, result.message().isPresent() ? fault : result.decoded().fault());
  }

  private CompletableFuture<Optional<byte[]>> take(
      byte[] bytes, Peer peer, Consumer<Fault> notStored) {
    Hl7Reader.Result result = read(bytes, peer);
    if (result.message().filter(message -> message.type().equals("ACK")).isPresent()) {
      // The reporter's answer to a PCD-05.
      return CompletableFuture.completedFuture(Optional.empty());
    }
    Optional<Pcd05Reader.Report> status = result.message().flatMap(Pcd05Reader::read);
    if (status.isPresent()) {
      return pagerReports
          .take(status.get())
          .thenApply(
              recorded ->
                  answer(
                      result,
                      recorded
                          ? Optional.empty()
                          : Optional.of(
                              Fault.of(
                                  Fault.Type.INTERNAL,
                                  "the report could not be stored; send it again"))));
    }
    Decoded decoded = result.decoded();
    statusReports.heard(decoded.items(), peer, result.dialect());
    CompletableFuture<Optional<Fault>> taken =
        intake
            .take(decoded.items(), MessageSource.hl7(bytes, peer.address(), result.dialect()), sink)
            .thenApply(
                refusal -> {
                  // A refused keep-alive loses nothing.
                  refusal
                      .filter(
                          fault ->
                              !decoded.items().stream().allMatch(Item.KeepAlive.class::isInstance))
                      .ifPresent(notStored);
                  return refusal;
                });
    if (decoded.fault().isEmpty()) {
      return taken.thenApply(refusal -> answer(result, refusal));
    }
    // A broken alarm is stored and on its way, so its sender must not be asked for it again (S2).
    boolean alarm =
        decoded.items().stream()
            .anyMatch(
                item -> item instanceof Item.AlarmReport || item instanceof Item.UnreadableAlarm);
    return taken.thenCombine(
        reject(bytes, peer, decoded.fault().get()),
        (refusal, kept) -> answer(result, alarm ? refusal : decoded.fault()));
  }

  private Hl7Reader.Result read(byte[] bytes, Peer peer) {
    return read(reader.get(), bytes, peer.address());
  }

  /** A fault in the reader leaves an alarm an alarm (S2). */
  public static Hl7Reader.Result read(Hl7Reader reader, byte[] bytes, String address) {
    try {
      return reader.read(bytes, address);
    } catch (RuntimeException e) {
      LOG.error("Internal error in reading a message", Failures.redacted(e));
      return new Hl7Reader.Result(
          Hl7Reader.unreadable(
              bytes, Fault.of(Fault.Type.INTERNAL, "the message could not be read")),
          Optional.empty(),
          Dialect.STANDARD);
    }
  }

  /** An alarm's own rows come first, so they are sent on even though the message is refused. */
  private CompletableFuture<Optional<byte[]>> tooLarge(byte[] head, Peer peer) {
    Fault fault =
        Fault.of(
            Fault.Type.STRUCTURE,
            "the message is larger than the limit of "
                + (Frame.MAX_BYTES >> 20)
                + " MiB, or than the gateway has room for now");
    byte[] whole = Arrays.copyOf(head, new String(head, ISO_8859_1).lastIndexOf('\r') + 1);
    return intake
        .take(
            Hl7Reader.unreadable(whole, fault).items(),
            MessageSource.hl7(whole, peer.address(), Dialect.STANDARD),
            sink)
        .thenCombine(
            reject(head, peer, fault),
            (refusal, kept) -> answer(whole.length == 0 ? head : whole, peer, Optional.of(fault)));
  }

  /** Padding between frames is only counted. A message without its framing is worth a look. */
  private CompletableFuture<Optional<byte[]>> stray(byte[] bytes, Peer peer) {
    meters.received("stray-bytes");
    if (!new String(bytes, ISO_8859_1).contains("MSH")) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    return reject(bytes, peer, Fault.of(Fault.Type.STRUCTURE, "the message has no MLLP start byte"))
        .thenApply(kept -> Optional.empty());
  }

  private CompletableFuture<Void> reject(byte[] bytes, Peer peer, Fault fault) {
    return reject(bytes, peer, fault, false);
  }

  private CompletableFuture<Void> reject(byte[] bytes, Peer peer, Fault fault, boolean cutOff) {
    meters.received("rejected");
    return rejected.keep(bytes, peer.toString(), fault, cutOff);
  }

  private Optional<byte[]> answer(Hl7Reader.Result read, Optional<Fault> fault) {
    Optional<Message> message = read.message();
    Dialect.AckStyle style = read.dialect().ack();
    if (message.isEmpty()) {
      return Optional.of(fault.map(acks::refuse).orElseGet(acks::accept));
    }
    return fault.isPresent()
        ? acks.refuse(message.get(), fault.get(), style)
        : acks.accept(message.get(), style);
  }
}
