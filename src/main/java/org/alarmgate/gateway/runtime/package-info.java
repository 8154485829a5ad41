/** What the engine runs on: its event loop, periodic tasks, metrics and message ids. Internal. */
@NullMarked
package org.alarmgate.gateway.runtime;

import org.jspecify.annotations.NullMarked;
