/**
 * Features and quality indices of 10 s of ECG, arterial pressure and pleth (Li and Clifford). See
 * docs/methods.md. Internal.
 */
@NullMarked
package org.alarmgate.features.fusion;

import org.jspecify.annotations.NullMarked;
