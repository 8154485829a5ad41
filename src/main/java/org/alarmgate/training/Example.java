package org.alarmgate.training;

import org.alarmgate.alarm.Kind;

/**
 * One row to learn from.
 *
 * @param alarm the same for all rows of one alarm; a learner's own folds must keep them together
 * @param variant false for the alarm as it was recorded
 * @param features never changed
 */
@SuppressWarnings("ArrayRecordComponent") // Learners read these in their inner loops.
public record Example(int alarm, boolean variant, Kind kind, boolean trueAlarm, float[] features) {}
