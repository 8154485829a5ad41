# Rules for a monitor on a live connection. The keys are described in ../README.md.
version: 1

rules:
  - id: listen.terminator
    severity: error
    source: MLLP
    title: On the wire, segments end with CR
    problem: On the wire, segments do not end with CR
    fix: End each segment with CR alone, not with LF or CR LF.

  - id: listen.framed
    severity: error
    source: MLLP
    title: On the wire, every message is in a frame
    problem: On the wire, a message is in no frame
    fix: Send 0x0B before the message and 0x1C 0x0D after it.

  - id: listen.waits
    severity: warning
    source: HL7
    unverified: yes
    title: The monitor waits for an ACK before its next message
    problem: The monitor sent its next message before it had an ACK
    fix: Keep one message in flight on a connection. Some receivers lose frames that arrive together.

  - id: listen.resend-refused
    severity: warning
    source: HL7
    unverified: yes
    title: An alarm that was refused is sent again
    problem: An alarm that was refused was not sent again
    fix: Try again after CE or AE. A gateway that could not store an alarm says so this way.

  - id: listen.resend-unanswered
    severity: error
    source: STATEMENT
    title: An alarm that got no ACK is sent again
    problem: An alarm that got no ACK was not sent again
    fix: Keep each alarm until its ACK has come, and send it again after a timeout.

  - id: listen.reconnects
    severity: error
    source: STATEMENT
    title: The monitor connects again after the connection is closed
    problem: The monitor did not connect again after the connection was closed
    fix: Treat the end of the stream as a close, and keep trying to connect.

  - id: listen.resend-lost
    severity: error
    source: STATEMENT
    title: An alarm that was in flight when the connection closed is sent again
    problem: An alarm that was in flight when the connection closed was not sent again
    fix: Count only an ACK as delivery. A write can succeed on a closed connection.

  - id: listen.resend-same
    severity: warning
    source: STATEMENT
    title: A resend is the same bytes
    problem: A resend differs from the first try
    fix: Store the message and send it unchanged, so that the receiver knows it and pages nobody twice.
