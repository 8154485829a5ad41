package org.alarmgate.server;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.signal.ChannelCodes;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.Hl7;
import org.alarmgate.wfdb.RecordFile;
import org.alarmgate.wfdb.Recording;

/**
 * A Challenge record as a FHIR monitor would send it: the two minutes of signal that the model
 * reads, and a DeviceAlert.
 */
public final class FhirRecording {
  private static final Instant ALARM = Hl7.T0.plusSeconds(300);

  private FhirRecording() {}

  public static String bundle(Path header) {
    Recording recording = RecordFile.find(header).get(0).read();
    String subject = "'subject':{'reference':'Patient/" + recording.name() + "'}";
    List<String> resources = new ArrayList<>();
    for (Waveform whole : recording.waveforms(Hl7.T0)) {
      Waveform wave = whole.slice(ALARM.minusSeconds(120), ALARM);
      String unit =
          switch (wave.channel().type()) {
            case ECG -> ",'code':'mV'";
            case ABP -> ",'code':'mm[Hg]'";
            default -> "";
          };
      String data =
          IntStream.range(0, wave.samples().length)
              .mapToObj(
                  i ->
                      Float.isNaN(wave.samples()[i])
                          ? "E"
                          : new BigDecimal(Float.toString(wave.samples()[i])).toPlainString())
              .collect(Collectors.joining(" "));
      ChannelCodes.code(wave.channel())
          .ifPresent(
              code ->
                  resources.add(
                      "{'resourceType':'Observation','status':'final',%s,%s,'effectiveDateTime':'%s','valueSampledData':{'origin':{'value':0%s},'period':%s,'dimensions':1,'data':'%s'}}"
                          .formatted(
                              code(code),
                              subject,
                              wave.start(),
                              unit,
                              1000 / wave.rateHz(),
                              data)));
    }
    resources.add(
        "{'resourceType':'DeviceAlert','status':'in-progress',%s,%s,'occurrenceDateTime':'%s'}"
            .formatted(code(Mdc.event(recording.kind().orElseThrow())), subject, ALARM));
    return resources.stream()
        .map(resource -> "{'resource':" + resource + "}")
        .collect(
            Collectors.joining(",", "{'resourceType':'Bundle','type':'collection','entry':[", "]}"))
        .replace('\'', '"');
  }

  private static String code(Code code) {
    return "'code':{'coding':[{'system':'urn:iso:std:iso:11073:10101','code':'"
        + code.id()
        + "'}]}";
  }
}
