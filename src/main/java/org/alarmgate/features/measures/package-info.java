/** Measures that the feature sets of the published methods share. Internal. */
@NullMarked
package org.alarmgate.features.measures;

import org.jspecify.annotations.NullMarked;
