package org.alarmgate.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.alarmgate.testing.Shared;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other systems' messages: the departures known of them are found, and no further error. */
class RealMessagesTest {

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ack/draeger-ref-ack-r40.hl7 | msh.control-id | msh.delimiters msh.reply-version
          ack/ipf-pcd01-response.hl7 | |
          ack/ipf-pcd01-response2.hl7 | |
          fhir/r4-communication-resp-rate-alarm.json | |
          fhir/r4-phd-rtsa.json | |
          fhir/r4-phd-rtsa-2.json | | fhir.separator
          fhir/r4-phd-spo2-with-alerting-extension.json | |
          fhir/r4-pocd-cvp.xml | |
          fhir/r4-pocd-ecg-3lead.xml | |
          fhir/r5-ecg-microvolt.json | | fhir.release
          fhir/r6-devicealert-bp-high-flat-draft.json | | fhir.alert-code
          fhir/r6-devicealert-bp-high-nested-condition.json | |
          fhir/r6-devicealert-core-example-draft.xml | | fhir.alert
          fhir/r6-devicealert-sensor-displaced-ballot5.json | |
          fhir/r6-devicealert-spo2-low-nested-condition.json | |
          fhir/r6-phd-rtsa-2.json | | fhir.rate
          other/nist-pcd10-pump-event-oru-r42.hl7 | | input.kind
          pcd01/ihe-tf-episodic-nibp.hl7 | | time.row-zone
          pcd01/ihe-tf-philips-periodic.hl7 | time.zone obx.no-result |
          pcd01/ipf-continua-bp.hl7 | | patient.bed
          pcd01/ipf-continua-oximeter.hl7 | wave.timing | patient.bed
          pcd01/ipf-maximum.hl7 | code.number |
          pcd01/ipf-request.hl7 | | patient.bed
          pcd01/ipf-request2.hl7 | time.zone |
          pcd01/mindray-egateway-vitals.template.hl7 | time.format |
          pcd01/nist-mindray-a7.hl7 | | code.name
          pcd01/t5-oximetry-loinc-first.hl7 | time.zone |
          pcd04/draeger-ref-sensor-disconnect-start.hl7 | | alert.consistent obx.depth alert.first-parent
          pcd04/draeger-ref-watchdog.hl7 | | obx.depth
          pcd04/ge-mural-advisory-update.hl7 | alert.facet-code | code.assigned segment.terminator
          pcd04/ihe-tf-advisory-timeout.hl7 | alert.facet-code msh.alarm-ack | code.assigned
          pcd04/ihe-tf-mindray-spo2-low-start.hl7 | | alert.first-parent alert.facet-present msh.profile
          pcd04/ihe-tf-pump-occlusion-start.hl7 pcd04/ihe-tf-pump-occlusion-end.hl7 | | alert.first-parent alert.facet-present sequence.update-id
          pcd04/mindray-egateway-alarm.template.hl7 | obx.place alert.event alert.phase alert.state | alert.facet-present
          pcd04/mindray-lead-off-start.hl7 | code.number time.format | segment.terminator
          pcd04/mindray-nseries-abp-mean-low-start.hl7 | | patient.id
          pcd04/mindray-nseries-abp-mean-low-start.hl7 pcd04/mindray-nseries-lead-off-start.hl7 | code.number sequence.id-reused | sequence.control-id
          pcd04/mindray-vs900-status-off-start.hl7 | time.zone alert.facet-code | patient.bed alert.facet-present
          pcd04/nist-ecg-tachy-start-multi-obr.hl7 | alert.single text.charset | patient.bed alert.first-parent
          pcd05/draeger-ref-status-delivered.hl7 | status.segments status.value msh.processing time.zone | status.alert
          vendor | msh.sender msh.time msh.version time.format time.zone | input.kind sequence.control-id
          waveform/mindray-ecg-pleth-invalid.hl7 | time.format | wave.count-exact wave.attribute-code
          waveform/mindray-egateway-multichannel.template.hl7 | time.format | wave.attribute-code
          waveform/t5-wcm-decimal-samples.hl7 | time.zone wave.count | code.name
          wctp/ihe-tf-statusinfo.template.txt wctp/ihe-tf-submitrequest-plain.template.txt | wctp.xml |
          wctp/nist-submitrequest-mcr-utf16.xml | | wctp.id wctp.feature
          wctp/notifius-submitrequest.xml | |
          wctp/wctplib-submitclientresponse.xml | | wctp.version
          """)
  void hasExactlyTheseErrorsAndAtLeastTheseWarnings(String files, String errors, String warnings) {
    Report report = Kit.check(words(files).stream().map(Shared::sample).toList());

    assertThat(report.unreadable()).isEmpty();
    assertThat(Kit.rules(report, Report.Status.FAILED))
        .containsExactlyInAnyOrderElementsOf(words(errors));
    assertThat(Kit.rules(report, Report.Status.WARNED)).containsAll(words(warnings));
  }

  private static List<String> words(String text) {
    return text == null ? List.of() : List.of(text.split(" ", -1));
  }
}
