/**
 * The stand-alone gateway: a Camel context made from a configuration folder, with its HTTP server
 * and log. Not in the library jar.
 */
@NullMarked
package org.alarmgate.server;

import org.jspecify.annotations.NullMarked;
