package org.alarmgate.simulator;

/** What happens under a simulated camera. */
public enum Scene {
  /** The patient lies still: red. */
  STILL,
  /** The patient moves an arm and the legs: orange. */
  PATIENT_MOVING,
  /** A nurse beside the bed turns the patient: green. */
  STAFF_HANDLING
}
