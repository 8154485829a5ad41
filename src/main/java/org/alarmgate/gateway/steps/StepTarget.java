package org.alarmgate.gateway.steps;

import java.util.function.Consumer;
import org.alarmgate.feed.Census;
import org.alarmgate.gateway.intake.Beds;
import org.alarmgate.gateway.runtime.EventLoop;

/**
 * The beds and alarms that {@link ScoringSteps} work on, which may be a gateway's own.
 *
 * @param admissions records what ADT has changed
 * @param close frees what only the steps use
 */
public record StepTarget(
    Beds beds,
    CallerAlarms alarms,
    EventLoop loop,
    Consumer<Census.Change> admissions,
    Runnable close) {}
