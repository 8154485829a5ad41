/**
 * Assembles one running gateway from the packages below this one. It knows nothing of Camel or of a
 * cluster. docs/architecture.md follows an alarm through them. Internal.
 */
@NullMarked
package org.alarmgate.gateway;

import org.jspecify.annotations.NullMarked;
