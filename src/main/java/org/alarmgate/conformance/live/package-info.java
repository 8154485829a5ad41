/**
 * Plays scenarios against a live monitor, receiver or gateway. Each run has one thread that decides
 * everything; others only read sockets. Messages are stamped by a given clock, and waits are timed
 * on the monotonic one.
 */
package org.alarmgate.conformance.live;
