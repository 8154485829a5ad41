/** Recipes, training, export to ONNX, cross-validation and its reports. Internal. */
@NullMarked
package org.alarmgate.training;

import org.jspecify.annotations.NullMarked;
