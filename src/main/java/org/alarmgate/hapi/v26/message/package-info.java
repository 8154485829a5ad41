/**
 * HL7 v2.6 messages that HAPI lacks, in the package where its class factory looks for them. Public
 * API.
 */
@NullMarked
package org.alarmgate.hapi.v26.message;

import org.jspecify.annotations.NullMarked;
