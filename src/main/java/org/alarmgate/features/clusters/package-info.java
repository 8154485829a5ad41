/**
 * Features of one ECG lead from clusters of the patient's own beats, and the wavelet and low-level
 * features that they are compared with. See docs/methods.md. Internal.
 */
@NullMarked
package org.alarmgate.features.clusters;

import org.jspecify.annotations.NullMarked;
