/**
 * Everything around a gateway, for the demo, for replays and for tests: simulated patients, a
 * monitor that plays them or recordings over MLLP, and stand-ins for nurse call and the EHR.
 * Internal.
 */
@NullMarked
package org.alarmgate.simulator;

import org.jspecify.annotations.NullMarked;
