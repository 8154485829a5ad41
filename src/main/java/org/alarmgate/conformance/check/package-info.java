/**
 * Checks messages against the rules. It has its own strict readers: the gateway's forgive what a
 * vendor should be told, and would share its writers' mistakes. Only readiness asks the gateway's.
 */
package org.alarmgate.conformance.check;
