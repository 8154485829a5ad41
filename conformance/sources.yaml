# The documents that rules cite. A rule whose sources are all unconfirmed can only warn.
version: 1

sources:
  TF:
    title: IHE PCD Technical Framework vol. 2, rev. 9.0
  CP150:
    title: IHE PCD change proposal 150
    unconfirmed: its final adoption is not known
  CP151:
    title: IHE PCD change proposal 151
    unconfirmed: its final adoption is not known
  SDPi:
    title: IHE SDPi supplement, ACM gateway
  MDC:
    title: IEEE 11073-10101, in NIST's code table of January 2025
  WCM:
    title: IHE Waveform Content Module
    unconfirmed: known from the framework, the code table and real messages, not from its own text
  HL7:
    title: HL7 v2.6, chapter 2
  MLLP:
    title: HL7 Minimal Lower Layer Protocol
  DTD:
    title: WCTP 1.3 DTD, as in NIST's validator
  FHIR:
    title: HL7 FHIR R4
  R6:
    title: HL7 FHIR R6 ballots, DeviceAlert
    unconfirmed: the resource changes between ballots
  POCD:
    title: HL7 Point-of-Care Device implementation guide
  SAFETY:
    title: Alarmgate's safety rules (docs/safety.md)
  STATEMENT:
    title: Alarmgate's integration statement (conformance/README.md)
