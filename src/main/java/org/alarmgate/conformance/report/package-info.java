/** Writes a run's report for a terminal, a browser, a CI server or a program. */
package org.alarmgate.conformance.report;
