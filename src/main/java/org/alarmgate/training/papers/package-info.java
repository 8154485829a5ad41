/**
 * The recipes of three published methods, with their learners and the export of each to ONNX. See
 * docs/methods.md. Internal.
 */
@NullMarked
package org.alarmgate.training.papers;

import org.jspecify.annotations.NullMarked;
