/**
 * Features generated from 17 s of arterial pressure, with no knowledge of physiology (Lameski et
 * al., 2017). See docs/methods.md. Internal.
 */
@NullMarked
package org.alarmgate.features.pressure;

import org.jspecify.annotations.NullMarked;
