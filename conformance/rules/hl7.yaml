# Rules for HL7 v2: PCD-04, PCD-01, waveforms, PCD-05 and ACKs. The keys are described in ../README.md.
version: 1

rules:
  # Framing and syntax
  - id: mllp.frame
    severity: error
    source: MLLP
    title: A frame begins with 0x0B and ends with 0x1C 0x0D
    problem: A frame lacks its 0x0B at the start or its 0x1C 0x0D at the end
    fix: Write the start byte, the message and both end bytes. A receiver does not act on a frame that is cut off.

  - id: mllp.stray
    severity: warning
    source: MLLP
    title: Only line ends lie between messages
    problem: Stray bytes lie between messages
    fix: Send no padding or text outside a frame.

  - id: segment.terminator
    severity: warning
    source: MLLP
    title: Segments end with CR
    problem: Segments do not end with CR
    fix: End each segment with CR alone. Ignore this if an editor changed the file.

  - id: segment.header
    severity: error
    source: TF B.1
    title: A message begins with MSH and its delimiters
    problem: A message does not begin with MSH and its delimiters
    fix: Begin with MSH|^~\&|.

  - id: segment.name
    severity: error
    source: HL7
    title: Each line is a segment
    problem: A line is no segment
    fix: Begin each segment with its three-character name, and escape line breaks in text as \.br\.

  - id: segment.order
    severity: error
    source: TF 3.4
    title: Segments come in the profile's order
    problem: Segments are out of the profile's order
    fix: Send MSH, PID, PV1, then each OBR followed by its OBX rows.

  - id: segment.request
    severity: error
    source: TF B.7
    title: A report has an OBR and its rows
    problem: A report lacks an OBR or its rows
    fix: Add an OBR, followed by OBX rows.

  - id: text.escape
    severity: warning
    source: HL7
    title: Escape sequences are closed
    problem: An escape sequence is not closed
    fix: Write a backslash in text as \E\.

  - id: text.charset
    severity: error
    source: TF B.1
    title: The bytes are in the character set of MSH-18
    problem: The bytes are not in the character set of MSH-18
    fix: Send UTF-8 and put UNICODE UTF-8 in MSH-18. An empty MSH-18 means ASCII.

  # Header
  - id: msh.delimiters
    severity: warning
    source: TF B.1
    title: The delimiters are the usual ones
    problem: The delimiters are not the usual ones
    fix: Use the usual delimiters, since many receivers assume them.

  - id: msh.sender
    severity: error
    source: TF B.1
    title: The sending application is named
    problem: The sending application is not named
    fix: Put name^16 hex digits^EUI-64 in MSH-3.
    in: [pcd-04, pcd-01, legacy]
    field: MSH-3

  - id: msh.eui-64
    severity: warning
    source: TF B.1
    title: An EUI-64 has 16 hex digits, in the second component
    problem: An EUI-64 does not have 16 hex digits in the second component
    fix: Write MSH-3 as name^16 hex digits^EUI-64.

  - id: msh.time
    severity: error
    source: TF B.1
    title: The message has a time
    problem: The message has no time
    fix: Put the time at which the message was made in MSH-7.
    in: [pcd-04, pcd-01, pcd-05, legacy]
    field: MSH-7

  - id: msh.type
    severity: error
    source: [TF B.1, TF 3.5]
    title: The message type fits the content
    problem: The message type does not fit the content
    fix: Use ORU^R40^ORU_R40 for an alarm, ORU^R01^ORU_R01 for data, and ORA^R41^ORA_R41 for a status.

  - id: msh.control-id
    severity: error
    source: TF B.1
    title: The message has a control id
    problem: The message has no control id
    fix: Give each message its own id in MSH-10. The ACK echoes it.
    in: [pcd-04, pcd-01, pcd-05, ack, legacy, other]
    field: MSH-10

  - id: msh.processing
    severity: error
    source: TF B.1
    title: The processing id is known
    problem: The processing id is unknown
    fix: Put P in MSH-11, or D for test data.
    in: [pcd-04, pcd-01, pcd-05, legacy]
    field: MSH-11.1
    values: [P, D, T]

  - id: msh.version
    severity: error
    source: TF B.1
    title: A report is HL7 v2.6
    problem: A report is not HL7 v2.6
    fix: Send IHE PCD, which is v2.6. A gateway reads an older vendor format only through a dialect.
    in: [pcd-04, pcd-01, legacy]
    field: MSH-12.1
    values: ["2.6"]

  - id: msh.reply-version
    severity: warning
    source: TF B.1
    title: A reply is HL7 v2.6
    problem: A reply is not HL7 v2.6
    fix: Answer in the version of the message that you answer.
    in: [pcd-05, ack]
    field: MSH-12.1
    values: ["2.6"]

  - id: msh.alarm-ack
    severity: error
    source: TF B.1
    title: An alarm asks for an accept ACK
    problem: An alarm asks for no accept ACK
    fix: Put AL in MSH-15. Without an ACK, a lost alarm goes unnoticed.
    in: pcd-04
    field: MSH-15
    values: AL

  - id: msh.accept-ack
    severity: warning
    source: TF B.1
    title: Data and statuses ask for an accept ACK
    problem: Data or a status asks for no accept ACK
    fix: Put AL in MSH-15.
    in: [pcd-01, pcd-05]
    field: MSH-15
    values: AL

  - id: msh.application-ack
    severity: warning
    source: [TF B.1, CP150]
    title: The application ACK is declined, or asked for by a known code
    problem: The application ACK is neither declined nor asked for by a known code
    fix: Put NE in MSH-16. In an alarm, AL asks for PCD-05 status messages.
    in: [pcd-04, pcd-01, pcd-05]
    field: MSH-16
    values: [NE, AL, ER, SU]

  - id: msh.charset
    severity: warning
    source: TF B.1
    title: The character set has its HL7 name
    problem: The character set lacks its HL7 name
    fix: Put UNICODE UTF-8, 8859/1 or ASCII in MSH-18.

  - id: msh.profile
    severity: warning
    source: TF B.1
    title: The profile's OID is that of the transaction
    problem: The profile's OID is not that of the transaction
    fix: Put the OID in the third component of MSH-21.

  # Patient and place
  - id: patient.id
    severity: warning
    source: TF 3.4
    title: A PID identifies its patient
    problem: A PID does not identify its patient
    fix: Put the id in PID-3.1 once a patient is admitted. It tells a gateway that the bed has changed hands.

  - id: patient.bed
    severity: warning
    source: TF B.6.1
    title: The message names a room or bed
    problem: The message names no room or bed
    fix: Put unit^room^bed in PV1-3. Nurse call routes by it, and a gateway finds the waveforms by it.

  # Times
  - id: time.format
    severity: error
    source: [TF B.7, TF B.8]
    title: A time is a real moment, to the second
    problem: A time is not a real moment, to the second
    fix: Write YYYYMMDDHHMMSS, then any fraction after a dot (four digits at most), then the offset.

  - id: time.zone
    severity: error
    source: [TF B.7, TF B.8]
    title: A time has its offset from UTC
    problem: A time lacks its offset from UTC
    fix: Append the offset, such as +0100, or -0000 for UTC with the local offset unknown.

  - id: time.row-zone
    severity: warning
    source: TF B.8
    title: A measurement's time repeats the offset of its OBR
    problem: A measurement's time lacks the offset of its OBR
    fix: Append the offset here too, so that no receiver has to infer it.

  - id: time.interval
    severity: error
    source: TF B.7
    title: An interval does not end before it begins
    problem: An interval ends before it begins
    fix: Put the beginning in OBR-7 and the open end in OBR-8.

  - id: time.future
    severity: warning
    source: TF B.7.1
    title: An alarm's event is not later than its message
    problem: An alarm's event is later than its message
    fix: Take MSH-7 and OBX-14 from one clock, each with the right offset.

  - id: time.known
    severity: error
    source: [TF B.7, TF B.8]
    title: Every value has a time
    problem: A value has no time
    fix: Fill OBR-7, or OBX-14 of the row or of a row above it in the device's tree.

  # Rows, codes and units
  - id: obr.id
    severity: warning
    source: TF B.7
    title: A group of data has an id
    problem: A group of data has no id
    fix: Put an id in OBR-3.

  - id: obx.set-id
    severity: warning
    source: TF B.8
    title: Rows are numbered
    problem: Rows are not numbered
    fix: Count the rows in OBX-1.

  - id: obx.type
    severity: error
    source: TF B.8
    title: A value says its type
    problem: A value does not say its type
    fix: Put the HL7 data type of OBX-5 in OBX-2.
    values: [AD, CE, CF, CNE, CP, CSU, CWE, CX, DR, DT, DTM, ED, EI, FT, ID, IS, MA, MO, NA, NM, NR, PL, RP, SN, ST, TM, TS, TX, XAD, XCN, XON, XPN, XTN]

  - id: obx.code
    severity: error
    source: TF B.8
    title: A row has a code, and an MDC code is a number
    problem: A row has no code, or its MDC code is not a number
    fix: Write the code as number^name^MDC.

  - id: obx.place
    severity: error
    source: TF B.8
    title: An MDC row has its place in the device
    problem: An MDC row lacks its place in the device
    fix: Put dotted numbers in OBX-4, as MDS.VMD.channel.metric.

  - id: obx.depth
    severity: warning
    source: [TF B.8, TF B.8.5]
    title: A measurement's place has four numbers, and a facet's five
    problem: A measurement's place does not have four numbers, or a facet's five
    fix: Write MDS.VMD.channel.metric, and add the facet's number in an alarm.

  - id: obx.number
    severity: error
    source: TF B.8
    title: A numeric value is a number
    problem: A numeric value is not a number
    fix: Send digits with an optional sign and point. For no value, leave OBX-5 empty and give the reason in OBX-8.

  - id: obx.range
    severity: warning
    source: TF B.8.5
    title: Limits can be read
    problem: Limits cannot be read
    fix: Write 90-96, >140 or <50 in OBX-7, with the lower limit first.

  - id: obx.status
    severity: warning
    source: TF B.8
    title: A row has a status
    problem: A row has no status
    fix: Put R, F or X in OBX-11. Count the separators if it has slipped to another field.

  - id: obx.status-value
    severity: error
    source: TF B.8
    title: The status is one of HL7's
    problem: The status is not one of HL7's
    fix: Put R (unconfirmed), F (confirmed) or X (no result) in OBX-11.
    values: [R, F, X, C, D, I, N, O, P, S, U, W]

  - id: obx.no-result
    severity: error
    source: TF B.8
    title: A good measurement is not marked as having no result
    problem: A good measurement is marked as having no result
    fix: Put R in OBX-11. A receiver discards a value that is marked X.

  - id: obx.validity
    severity: warning
    source: TF B.8
    title: An invalid value is marked as having no result
    problem: An invalid value is not marked as having no result
    fix: Put X in OBX-11 when OBX-8 says that there is no valid value.
    values: [INV, NAV, BUSY]

  - id: code.system
    severity: warning
    source: TF B.8
    title: An MDC term says that it is one
    problem: An MDC term does not say that it is one
    fix: Put MDC in the third component.

  - id: code.number
    severity: error
    source: MDC
    title: A term's number is the one that its name has
    problem: A term's number is not the one that its name has
    fix: Correct the number, which is what receivers match on.

  - id: code.name
    severity: warning
    source: MDC
    title: A term's name is the one that its number has
    problem: A term's name is not the one that its number has
    fix: Use the reference name from the code table, or correct the number.

  - id: code.assigned
    severity: warning
    source: MDC
    title: An MDC number is a full code
    problem: An MDC number is not a full code
    fix: Send partition × 65536 + term. Where there is no code yet, use your own coding system, such as 99ACME.

  - id: unit.present
    severity: error
    source: TF B.8
    title: A vital sign has its unit
    problem: A vital sign has no unit
    fix: Put an MDC or UCUM unit in OBX-6.

  - id: unit.system
    severity: warning
    source: TF B.8
    title: A unit is from MDC or UCUM
    problem: A unit is from neither MDC nor UCUM
    fix: Write it as 266016^MDC_DIM_MMHG^MDC or mm[Hg]^mm[Hg]^UCUM.

  - id: unit.fits
    severity: error
    source: MDC
    title: A unit fits what is measured
    problem: A unit does not fit what is measured
    fix: Correct OBX-6, or the code in OBX-3.

  # PCD-04 Report Alert
  - id: alert.single
    severity: error
    source: TF 3.4
    title: A message holds one alert
    problem: A message does not hold exactly one alert
    fix: Send each alert in its own message. Further OBR groups are for evidence, such as waveforms.

  - id: alert.id
    severity: error
    source: TF B.7.1
    title: An alert message has an id
    problem: An alert message has no id
    fix: Put the alert's id in OBR-3 of the first message, and a fresh id in each later one.

  - id: alert.service
    severity: error
    source: TF B.7.1
    title: The OBR says that it is an alert
    problem: The OBR does not say that it is an alert
    fix: Put 196616^MDC_EVT_ALARM^MDC in OBR-4.

  - id: alert.time
    severity: error
    source: TF B.7.1
    title: The OBR has a time
    problem: The OBR has no time
    fix: Put the time at which the message was assembled in OBR-7.

  - id: alert.event
    severity: error
    source: TF B.8.5
    title: The alert says what happened
    problem: The alert does not say what happened
    fix: Send the event as the first facet, in OBX-3, or in OBX-5 under 196616^MDC_EVT_ALARM^MDC.

  - id: alert.event-code
    severity: error
    source: MDC
    title: An MDC event is from the events' partition
    problem: An MDC event is not from the events' partition
    fix: Use a code from 196608 to 262143, or label a private code with your own system, such as 99ACME.

  - id: alert.event-time
    severity: warning
    source: TF B.8.5
    title: The event has its own time
    problem: The event has no time of its own
    fix: Put the time of the event in OBX-14 of the first facet.

  - id: alert.facet-code
    severity: error
    source: [TF B.8.5, MDC]
    title: A facet has its current code
    problem: A facet lacks its current code
    fix: Use 68480 to 68485. The old 68164 to 68169 now mean other things.

  - id: alert.facet-once
    severity: error
    source: TF B.8.5
    title: A facet comes once
    problem: A facet comes more than once
    fix: Remove the second row.

  - id: alert.facet-present
    severity: warning
    source: [TF B.8.5, SDPi]
    title: Source, inactivation, priority and type each have a row
    problem: Source, inactivation, priority or type has no row
    fix: Add the row. Priority and type in OBX-8 alone are the older style.

  - id: alert.phase
    severity: error
    source: TF B.8.5
    title: The alert has a known phase
    problem: The alert's phase is missing or unknown
    fix: Send a row 68481^MDC_ATTR_EVENT_PHASE^MDC with one of the phases, in lower case.
    values: [start, start_only, tpoint, present, continue, update, escalate, deescalate, inactivate, acknowledged, stop, end, reset]

  - id: alert.state
    severity: error
    source: TF B.8.5
    title: The alert has a known state
    problem: The alert's state is missing or unknown
    fix: Send a row 68482^MDC_ATTR_ALARM_STATE^MDC with one of the states, in lower case.
    values: [active, inactive, latched]

  - id: alert.inactivation
    severity: error
    source: TF B.8.5
    title: The inactivation state is known
    problem: The inactivation state is unknown
    fix: Leave it empty, send enabled, or repeat the states that apply with ~.
    values: [enabled, alarm-paused, alarm-off, audio-paused, audio-off, alert-acknowledged, acknowledged]

  - id: alert.priority
    severity: error
    source: TF B.8.5
    title: The priority is known
    problem: The priority is unknown
    fix: Send PH, PM or PL, or PN when there is none.
    values: [PH, PM, PL, PN]

  - id: alert.type
    severity: error
    source: TF B.8.5
    title: The type is known
    problem: The type is unknown
    fix: Send SP (physiological), ST (technical) or SA (advisory).
    values: [SP, ST, SA]

  - id: alert.consistent
    severity: warning
    source: TF B.8.5
    title: The facets agree with each other
    problem: The facets contradict each other
    fix: Correct whichever is wrong. Where OBX-8 and a facet differ, receivers take the facet.

  - id: alert.spelling
    severity: warning
    source: [TF B.1, TF B.7.1, TF B.8.5]
    title: Terms have their current spelling
    problem: A term has an old spelling
    fix: Use the spelling shown. Not every receiver knows the other.

  - id: alert.first-parent
    severity: warning
    source: [SDPi, CP151]
    title: A first message has no parent
    problem: A first message has a parent
    fix: Leave OBR-29 empty until the alert's second message.

  - id: alert.parent
    severity: error
    source: [SDPi, CP151]
    title: A later message names its alert
    problem: A later message does not name its alert
    fix: Put the first message's OBR-3 in the second component of OBR-29, as ^id&namespace&uid&type.

  - id: annotation.value
    severity: error
    source: STATEMENT
    title: A gateway's verdict rows hold what they promise
    problem: A gateway's verdict row has a wrong value
    fix: Send the ALG_ rows as docs/hl7.md describes them.

  # Sequences
  - id: sequence.control-id
    severity: warning
    source: TF B.1
    title: One sender's different messages have different control ids
    problem: One sender's different messages have the same control id
    fix: Count MSH-10 up across all of a sender's messages. Only a resend repeats it.

  - id: sequence.start
    severity: error
    source: TF B.8.5
    title: An alert that ends has started
    problem: An alert ends that has not started
    fix: Send start or present first. If the capture began during an alarm, capture again from before it.

  - id: sequence.known
    severity: warning
    source: TF B.8.5
    title: An update is about an alert that has started
    problem: An update is about an alert that has not started
    fix: Send start or present first, unless the capture began during the alarm.

  - id: sequence.id-stable
    severity: error
    source: [SDPi, CP151]
    title: An alert keeps its id
    problem: An alert changes its id
    fix: Repeat all four parts of the first OBR-3 in OBR-29.2 of every later message.

  - id: sequence.id-reused
    severity: error
    source: TF B.7.1
    title: An id belongs to one alert
    problem: Two alerts have one id
    fix: Give each new alert an id that the sender has not used before.

  - id: sequence.update-id
    severity: warning
    source: [SDPi, CP151]
    title: Each later message has a fresh OBR-3
    problem: A later message has no fresh OBR-3
    fix: Keep the alert's id for OBR-29, and number the update itself in OBR-3.

  - id: sequence.over
    severity: error
    source: TF B.8.5
    title: An alert that is over gets no more updates
    problem: An alert that is over gets another update
    fix: Start a new alert with a new id. Use stop for one that may resume, and start for one that will have an end.

  - id: sequence.time
    severity: error
    source: TF B.8.5
    title: An alert does not end before it starts
    problem: An alert ends before it starts
    fix: Put the time of each change in OBX-14 of the first facet, from one clock.

  # Waveforms
  - id: wave.samples
    severity: error
    source: TF B.8
    title: Samples are numbers
    problem: A sample is not a number
    fix: Send OBX-5 as numbers separated by ^. Mark invalid ones with a value that a marker row declares.

  - id: wave.encoding
    severity: warning
    source: WCM
    unverified: yes
    title: Samples are in the default encoding
    problem: Samples are not in the default encoding
    fix: Send signed decimal text, which is encoding 0.

  - id: wave.timing
    severity: error
    source: TF B.7
    title: The spacing of the samples can be known
    problem: The spacing of the samples cannot be known
    fix: Add a row 68320^MDC_ATTR_SAMPLE_RATE^MDC with a positive rate, and put the block's open end in OBR-8.

  - id: wave.rate
    severity: warning
    source: WCM
    title: A waveform states its rate
    problem: A waveform does not state its rate
    fix: Add a row 68320^MDC_ATTR_SAMPLE_RATE^MDC whose OBX-4 is the wave's plus one number.

  - id: wave.rate-unit
    severity: error
    source: MDC
    title: A rate is in Hz, and a period in a unit of time
    problem: A rate is not in Hz, or a period in no unit of time
    fix: Use 264640^MDC_DIM_HZ^MDC for a rate and 264338^MDC_DIM_MILLI_SEC^MDC for a period.

  - id: wave.attribute-code
    severity: warning
    source: [MDC, WCM]
    title: A waveform's attributes have the table's codes
    problem: A waveform's attribute lacks the table's code
    fix: Use the number and name shown.

  - id: wave.scale
    severity: warning
    source: WCM
    title: An ECG or pressure waveform has a unit
    problem: An ECG or pressure waveform has no unit
    fix: Add a row 67945^MDC_ATTR_SA_MSMT_RES^MDC with the size of one count and its unit.

  - id: wave.count
    severity: error
    source: TF B.7
    title: The number of samples fits the rate and the interval, within 5%
    problem: The number of samples is over 5% off what the rate and the interval give
    fix: Correct the rate, OBR-7 or OBR-8. The samples divide that interval equally.

  - id: wave.count-exact
    severity: warning
    source: TF B.7
    title: The number of samples fits within one sample
    problem: The number of samples is off by more than one
    fix: Set OBR-7 and OBR-8 from the samples that the block really holds.

  - id: wave.gap
    severity: error
    source: [TF B.7, STATEMENT]
    title: A continuous waveform has no gaps
    problem: A continuous waveform has a gap
    fix: Begin each block where the last one ended. While there is no signal, send invalid markers.

  - id: wave.overlap
    severity: error
    source: TF B.7
    title: Blocks of a waveform do not overlap
    problem: Blocks of a waveform overlap
    fix: Begin each block at the last one's OBR-8, which is an open end.

  - id: wave.restart
    severity: warning
    source: TF B.7
    title: A waveform runs on, over pauses of a minute and from file to file
    problem: A waveform breaks off, for over a minute or between files
    fix: Nothing, if the monitor paused or the files are separate captures. Otherwise give the files in order.

  # PCD-05 Report Alert Status, and ACKs
  - id: status.segments
    severity: error
    source: TF 3.5
    title: A status has MSA and OBR
    problem: A status lacks MSA or OBR
    fix: Send MSH, MSA, optionally PID and PV1, then OBR and a PRT for each recipient.

  - id: status.alert
    severity: warning
    source: CP151
    title: A status names its alert
    problem: A status does not name its alert
    fix: Put the alert's id in OBR-29.2, and the status message's own id in OBR-3.

  - id: status.opening
    severity: warning
    source: CP150
    title: A status answers the message that opened the alert
    problem: A status does not answer the message that opened the alert
    fix: Put that PCD-04's MSH-10 in MSA-2.

  - id: status.value
    severity: error
    source: TF B.10
    title: The status of a page is known
    problem: The status of a page is unknown
    fix: Put the status in the second component of PRT-3, with the system IHE_PCD_ACM.
    values: [Received, Undeliverable, Delivered, Read, Accepted, Rejected, AcceptedPositive, AcceptedNotRelevant, AcceptedFalse, Cancelled, CancelledOther, CallbackStart, CallbackEnd]

  - id: status.page
    severity: warning
    source: TF B.10
    title: A PRT identifies its page, and says whether it is new
    problem: A PRT does not identify its page, or does not say whether it is new
    fix: Put the page's id in PRT-1, and AD or UP in PRT-2.

  - id: ack.code
    severity: error
    source: TF B.2
    title: An acknowledgement has a known code
    problem: An acknowledgement has an unknown code
    fix: Send an MSA with CA, CE or CR, or with AA, AE or AR.
    values: [CA, CE, CR, AA, AE, AR]

  - id: ack.echo
    severity: error
    source: TF B.2
    title: An acknowledgement names the message
    problem: An acknowledgement does not name the message
    fix: Echo the message's MSH-10 in MSA-2.

  - id: ack.reason
    severity: warning
    source: TF B.2
    title: A refusal gives its reason
    problem: A refusal gives no reason
    fix: Add an ERR segment.

  - id: ack.type
    severity: warning
    source: HL7
    unverified: yes
    title: An ACK's type is in full
    problem: An ACK's type is not in full
    fix: Write MSH-9 as ACK^R40^ACK, with the trigger of the message that you answer.

  - id: ack.time
    severity: warning
    source: TF B.1
    title: An ACK has a time with its offset
    problem: An ACK has no time with an offset
    fix: Write MSH-7 as YYYYMMDDHHMMSS and the offset.
