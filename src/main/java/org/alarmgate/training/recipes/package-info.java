/**
 * The list of every recipe that {@code train} and {@code evaluate} offer. Not in the library jar.
 */
@NullMarked
package org.alarmgate.training.recipes;

import org.jspecify.annotations.NullMarked;
