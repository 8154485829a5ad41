/**
 * The syntax of HL7 v2: messages, segments, delimiters, character sets, numbers and times.
 * Internal.
 *
 * <p>Messages are scanned here and not parsed by HAPI, which takes quadratic time over waveform
 * samples, has no v2.6 {@code ORU_R40}, and cannot give back the original bytes.
 */
@NullMarked
package org.alarmgate.hl7;

import org.jspecify.annotations.NullMarked;
