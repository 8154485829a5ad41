/**
 * Reads what users write in YAML, JSON, flags and URIs, with errors that name the place. Any
 * package outside the core may use it. Internal.
 */
@NullMarked
package org.alarmgate.input;

import org.jspecify.annotations.NullMarked;
