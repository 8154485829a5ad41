/**
 * A site's policy, dialects, assignments and models, which are read again when their files change.
 * Internal.
 */
@NullMarked
package org.alarmgate.gateway.site;

import org.jspecify.annotations.NullMarked;
