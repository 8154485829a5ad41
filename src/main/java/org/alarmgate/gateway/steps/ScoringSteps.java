package org.alarmgate.gateway.steps;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Item;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.gateway.intake.Hl7Intake;
import org.alarmgate.gateway.intake.Intake;
import org.alarmgate.gateway.intake.LocalItemSink;
import org.alarmgate.gateway.intake.MessageSource;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Rule;

/**
 * Scores a message for its caller, and later lets it wait out its hold. No call blocks.
 * Thread-safe.
 */
public final class ScoringSteps implements AutoCloseable {
  /** Past any limit by this much, an answer will not come: the steps have been closed. */
  private static final Duration OVERDUE = Duration.ofSeconds(5);

  /**
   * Alarms that sound before those that have ended, then by priority, and a likely-false one last.
   */
  private static final Comparator<ScoredAlarm> URGENCY =
      Comparator.comparing(
          ScoredAlarm::outcome,
          Comparator.<Outcome, Boolean>comparing(outcome -> !outcome.alarm().phase().closes())
              .thenComparing(outcome -> outcome.assessment().verdict() != Verdict.LIKELY_FALSE)
              .thenComparing(outcome -> outcome.alarm().priority()));

  private final Intake intake;
  private final StepTarget target;
  private final LocalItemSink sink;
  private final Supplier<Hl7Reader> hl7;
  private final FhirReader fhir;
  private final Predicate<AlarmMessage> isShadow;
  private final Duration deadline;

  public ScoringSteps(
      Intake intake,
      StepTarget target,
      Supplier<Hl7Reader> hl7,
      Function<AlarmMessage, Mode> modes,
      Duration deadline,
      Clock clock) {
    this.intake = intake;
    this.target = target;
    this.hl7 = hl7;
    this.deadline = deadline;
    this.fhir = new FhirReader(clock.getZone());
    this.isShadow = message -> modes.apply(message) == Mode.SHADOW;
    // Nothing waits for the disk: delivery is the caller's job (S1).
    this.sink =
        new LocalItemSink(
            target.beds(),
            target.alarms().tracker(),
            target.loop(),
            target.admissions(),
            () -> CompletableFuture.completedFuture(true),
            clock);
  }

  /** For a message that could not be given to any steps at all. */
  public static boolean looksLikeAlarm(byte[] message) {
    Decoded decoded =
        FhirReader.looksLikeFhir(message)
            ? new FhirReader(ZoneOffset.UTC).read(message)
            : Hl7Intake.read(new Hl7Reader(ZoneOffset.UTC), message, "").decoded();
    return decoded.items().stream().anyMatch(ScoringSteps::isAlarm);
  }

  /** The encoding in which a message that came as text is to be given to {@link #score}. */
  public Charset charsetOf(String text) {
    if (text.chars().allMatch(letter -> letter < 0x80)) {
      return UTF_8;
    }
    return Hl7Intake.read(hl7.get(), text.getBytes(UTF_8), "")
        .message()
        .map(org.alarmgate.hl7.Message::charset)
        .filter(declared -> declared.newEncoder().canEncode(text))
        .orElse(UTF_8);
  }

  /**
   * Takes HL7 or FHIR. For signal, the result is complete at once.
   *
   * @param mayHold whether the caller will {@link #hold} an alarm; if not, its hold is only advised
   * @param executor completes the result otherwise
   */
  public CompletableFuture<ScoredMessage> score(
      byte[] message, boolean mayHold, Executor executor) {
    Decoded decoded;
    MessageSource source;
    if (FhirReader.looksLikeFhir(message)) {
      decoded = fhir.read(message);
      source = MessageSource.fhir(message);
    } else {
      Hl7Reader.Result read = Hl7Intake.read(hl7.get(), message, "");
      decoded = read.decoded();
      source = MessageSource.hl7(message, "", read.dialect());
    }
    long count = decoded.items().stream().filter(ScoringSteps::isAlarm).count();
    // Holding a message with several alarms, or a screen, would hold the others with it.
    boolean holdable = mayHold && count == 1;
    List<CompletableFuture<ScoredAlarm>> alarms = new CopyOnWriteArrayList<>();
    CompletableFuture<Boolean> taken =
        intake.takeForCaller(
            decoded.items(),
            source,
            (from, nanos) ->
                sink.open(
                    from,
                    nanos,
                    arrival -> alarms.add(target.alarms().take(arrival, holdable, isShadow))));
    if (count == 0 && decoded.items().stream().noneMatch(Item.Screen.class::isInstance)) {
      return CompletableFuture.completedFuture(
          new ScoredMessage(Optional.empty(), Optional.empty(), decoded.fault()));
    }
    return taken
        .thenCompose(
            all ->
                all
                    ? CompletableFuture.allOf(alarms.toArray(CompletableFuture<?>[]::new))
                    : CompletableFuture.failedFuture(
                        new IllegalStateException("an alarm was not taken")))
        .orTimeout(deadline.plus(OVERDUE).toMillis(), TimeUnit.MILLISECONDS)
        .thenApplyAsync(
            done -> result(message, decoded, alarms.stream().map(CompletableFuture::join).toList()),
            executor);
  }

  /**
   * Completes, on the event loop, when a scored message may go on; with nothing if it is not known.
   *
   * @param delivered the caller completes it once the next message of the alarm may follow
   */
  public CompletableFuture<Optional<Outcome>> hold(MessageKey key, CompletableFuture<?> delivered) {
    return CompletableFuture.supplyAsync(
            () -> target.alarms().awaitRelease(key, delivered), target.loop())
        .thenCompose(
            turn ->
                turn.map(known -> known.thenApply(Optional::of))
                    .orElseGet(() -> CompletableFuture.completedFuture(Optional.empty())))
        .completeOnTimeout(
            Optional.empty(), Rule.MAX_HOLD.plus(OVERDUE).toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Ends the holds that the steps have begun or are about to. */
  public void releaseHolds(String cause) {
    target.loop().execute(() -> target.alarms().releaseHolds(cause));
  }

  @Override
  public void close() {
    target.loop().execute(target.alarms().tracker()::stop);
    target.close().run();
  }

  private ScoredMessage result(byte[] message, Decoded decoded, List<ScoredAlarm> alarms) {
    Optional<ScoredAlarm> urgent = alarms.stream().max(URGENCY);
    boolean readable = decoded.items().stream().noneMatch(Item.UnreadableAlarm.class::isInstance);
    return new ScoredMessage(
        urgent
            .filter(alarm -> readable && alarm.state() != ScoredAlarm.State.SHADOW)
            .flatMap(alarm -> Annotations.add(message, alarms, alarm)),
        urgent,
        decoded.fault());
  }

  private static boolean isAlarm(Item item) {
    return item instanceof Item.AlarmReport || item instanceof Item.UnreadableAlarm;
  }
}
