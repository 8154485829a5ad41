package org.alarmgate.testing;

import java.time.Duration;
import org.alarmgate.gateway.AlarmPipeline;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.paging.Pager;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.gateway.runtime.LocalProblems;
import org.alarmgate.gateway.supervision.WatchLimits;
import org.alarmgate.paging.Recipient;
import org.alarmgate.paging.Roster;
import org.alarmgate.policy.Mode;
import org.alarmgate.support.Threads;

/** Pipelines on a manual clock, with the engine of {@link TestAlarms} and no roster. */
public final class TestPipelines {
  private TestPipelines() {}

  public static AlarmPipeline.Factory of(
      Dispatcher dispatcher, AlarmTracker.Factory trackers, ManualLoop loop) {
    return new AlarmPipeline.Factory(
        dispatcher,
        trackers,
        (queue, unleased) ->
            new Pagers(
                queue,
                () -> Roster.EMPTY,
                new Pager.Rules(Duration.ofSeconds(30), new Recipient("charge-nurse", ""), false),
                (page, first) -> {},
                loop.clock,
                loop::nanos,
                Threads.PLAIN),
        message -> Mode.DELAY,
        new WatchLimits(Duration.ofSeconds(30), Duration.ofSeconds(60), Duration.ZERO),
        new LocalProblems(loop::nanos),
        loop.clock,
        loop::nanos);
  }
}
