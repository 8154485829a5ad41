package org.alarmgate.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Item;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.signal.WaveBlock;

/** Simulated resources as JSON. An apostrophe stands for a quotation mark. */
public final class Resources {
  public static final String TIME = "2026-03-01T08:15:00+01:00";
  public static final String P123 = "'subject':{'reference':'Patient/P123'}";

  private Resources() {}

  public static byte[] bytes(String json) {
    return json.replace('\'', '"').getBytes(UTF_8);
  }

  public static String mdc(int code) {
    return "{'coding':[{'system':'urn:iso:std:iso:11073:10101','code':'" + code + "'}]}";
  }

  /** A VT alarm in the flat shape. */
  public static String alert(String status, String... more) {
    return "{'resourceType':'DeviceAlert','status':'%s','code':%s,'priority':'high',%s}"
        .formatted(status, mdc(199832), with("'occurrence':{'start':'" + TIME + "'}", more));
  }

  /** Lead II in microvolts. */
  public static String wave(String sampling, String data, String... more) {
    String value =
        "'valueSampledData':{'origin':{'value':-100,'code':'uV'},'factor':2,%s,'data':'%s'}"
            .formatted(sampling, data);
    return "{'resourceType':'Observation','status':'final','code':%s,'effectiveDateTime':'%s',%s}"
        .formatted(mdc(131330), TIME, with(value, more));
  }

  public static String leadTwo(String data, String... more) {
    return wave("'period':4,'dimensions':1", data, more);
  }

  public static String bundle(String type, String... resources) {
    return Arrays.stream(resources)
        .map(resource -> "{'resource':" + resource + "}")
        .collect(
            Collectors.joining(
                ",", "{'resourceType':'Bundle','type':'" + type + "','entry':[", "]}"));
  }

  public static Decoded read(String json) {
    return read(bytes(json));
  }

  public static Decoded read(byte[] body) {
    return new FhirReader(ZoneId.of("Europe/Berlin")).read(body);
  }

  public static <T> List<T> all(Class<T> type, Decoded decoded) {
    return decoded.items().stream().filter(type::isInstance).map(type::cast).toList();
  }

  public static Item.AlarmReport report(Decoded decoded) {
    List<Item.AlarmReport> reports = all(Item.AlarmReport.class, decoded);
    assertThat(reports).hasSize(1);
    return reports.get(0);
  }

  public static float[] samples(WaveBlock block) {
    float[] samples = new float[block.length()];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = block.sample(i);
    }
    return samples;
  }

  private static String with(String first, String... more) {
    return Stream.concat(Stream.of(first), Arrays.stream(more)).collect(Collectors.joining(","));
  }
}
