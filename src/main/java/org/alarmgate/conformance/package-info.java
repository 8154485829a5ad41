/**
 * The conformance kit: rules from {@code conformance/}, and the count of what they found. Its
 * sub-packages check messages, play live peers and write reports.
 */
package org.alarmgate.conformance;
