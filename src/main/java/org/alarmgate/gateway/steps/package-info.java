/**
 * Scores and holds alarms that the caller delivers itself, as the Camel steps and {@code /score}
 * do. Begin with {@link org.alarmgate.gateway.steps.ScoringSteps}. Internal.
 */
@NullMarked
package org.alarmgate.gateway.steps;

import org.jspecify.annotations.NullMarked;
