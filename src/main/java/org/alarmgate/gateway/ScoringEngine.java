package org.alarmgate.gateway;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.gateway.intake.Beds;
import org.alarmgate.gateway.intake.Intake;
import org.alarmgate.gateway.intake.UnmappedCodes;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.lifecycle.HoldPolicy;
import org.alarmgate.gateway.lifecycle.ScoringPool;
import org.alarmgate.gateway.lifecycle.ScoringService;
import org.alarmgate.gateway.lifecycle.ShadowModel;
import org.alarmgate.gateway.runtime.PeriodicTask;
import org.alarmgate.gateway.runtime.ThreadEventLoop;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.gateway.steps.CallerAlarms;
import org.alarmgate.gateway.steps.ScoringSteps;
import org.alarmgate.gateway.steps.StepTarget;
import org.alarmgate.gateway.supervision.DeliveryHealth;
import org.alarmgate.gateway.supervision.FeedTracker;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.ledger.ConfigChanges;
import org.alarmgate.limits.LimitRules;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.policy.Mode;

/**
 * What judges alarms, with or without a ledger: the models, the policy, and the threads for them.
 * Thread-safe.
 */
public final class ScoringEngine implements AutoCloseable {
  private static final Duration RELOAD = Duration.ofMillis(500);

  private final ScoringOptions options;
  private final ScoringPool pool;
  private final ShadowModel shadowModel;
  private final PeriodicTask reloader;

  /** With nowhere to record the shadow model's verdicts, or the site's edits. */
  public ScoringEngine(ScoringOptions options) {
    this(options, (alarmId, verdict) -> {}, change -> {});
  }

  ScoringEngine(
      ScoringOptions options,
      BiConsumer<UUID, Assessment> shadowVerdicts,
      Consumer<ConfigChanges.Change> edits) {
    this.options = options;
    SiteConfiguration site = options.site();
    pool = new ScoringPool(options.threads());
    shadowModel =
        new ShadowModel(site.shadowModel(), shadowVerdicts, options.meters(), options.threads());
    reloader =
        new PeriodicTask(
            options.threads(),
            "reload",
            RELOAD,
            () -> site.reload(edits, options.clock().instant()));
    pool.submit(0, () -> LimitRules.warmUp(OnnxEcgNetwork.first()));
  }

  /** Steps with beds of their own, which record nothing. The caller closes them. */
  public ScoringSteps openUnrecordedSteps() {
    Beds beds = new Beds();
    ThreadEventLoop loop = new ThreadEventLoop(options.threads());
    CallerAlarms alarms =
        new CallerAlarms(
            loop, trackers(beds), (decisions, strip) -> {}, message -> {}, options.clock());
    loop.every(AlarmTracker.OVERDUE_PERIOD, alarms.tracker()::releaseOverdue);
    loop.every(
        AlarmTracker.EXPIRY_PERIOD,
        () -> {
          alarms.tracker().expire();
          beds.histories().expire(loop.nanos());
        });
    Intake intake =
        new Intake(
            beds,
            new FeedTracker(loop::nanos, Duration.ZERO),
            new UnmappedCodes(
                options.clock(),
                options.meters(),
                options.site()::dialects,
                options.site()::unmatched),
            new DeliveryHealth(List::of, () -> false),
            options.clock(),
            loop::nanos,
            options.meters());
    return steps(intake, new StepTarget(beds, alarms, loop, change -> {}, loop::close));
  }

  ScoringSteps steps(Intake intake, StepTarget target) {
    return new ScoringSteps(
        intake, target, this::reader, this::modeOf, options.deadline(), options.clock());
  }

  AlarmTracker.Factory trackers(Beds beds) {
    ScoringService scoring =
        new ScoringService(
            options.scorer(),
            beds.histories(),
            pool,
            shadowModel,
            options.deadline(),
            options.meters());
    HoldPolicy policy = HoldPolicy.of(options.mode(), options.site()::policy);
    return (loop, store) ->
        new AlarmTracker(
            loop, store, scoring, policy, beds.census(), options.clock(), options.meters());
  }

  Hl7Reader reader() {
    return new Hl7Reader(options.clock(), options.site().dialects(), options.site().bedNames());
  }

  Mode modeOf(AlarmMessage message) {
    return options
        .site()
        .policy()
        .modeOf(
            message.alarm(),
            LocalDateTime.ofInstant(message.receivedAt(), options.clock().getZone()),
            options.mode());
  }

  @Override
  public void close() {
    reloader.close();
    pool.close();
    shadowModel.close();
  }
}
