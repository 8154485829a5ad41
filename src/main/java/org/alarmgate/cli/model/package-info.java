/** The commands that score records, and that train and evaluate models. */
@NullMarked
package org.alarmgate.cli.model;

import org.jspecify.annotations.NullMarked;
