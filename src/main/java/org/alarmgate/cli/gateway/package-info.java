/** The commands that run, check and maintain a gateway. */
@NullMarked
package org.alarmgate.cli.gateway;

import org.jspecify.annotations.NullMarked;
