/** Model folders (a manifest and an ONNX file) and the scorer that runs them. Internal. */
@NullMarked
package org.alarmgate.model;

import org.jspecify.annotations.NullMarked;
